# Made-up people. Students choose projects. Each supervisor ranks the students, and can take
# fewer of them than the projects would hold. The lab project needs two to run.
name: Final-year projects
words: {doctor: student, hospital: project, region: supervisor}
unlisted: unacceptable
doctors:
  Ines: [Compilers, Type systems, Robot arm]
  Jonas: [Compilers, Databases, Robot arm]
  Kofi: [Type systems, Compilers, Drones]
  Lena: [Compilers, Type systems, Databases]
  Mateo: [Drones, Databases, Robot arm]
  Nadia: [Databases, Compilers, Drones]
  Omar: [Type systems, Drones, Robot arm]
hospitals:
  Compilers: {capacity: 2}
  Type systems: {capacity: 2}
  Databases: {capacity: 2}
  Drones: {capacity: 2}
  Robot arm: {capacity: 3, floor: 2}
regions:
  Dr Alder:
    hospitals: [Compilers, Type systems]
    ceiling: 3
    ranking: [Lena, Kofi, Ines, Omar, Jonas, Nadia]
  Dr Birch:
    hospitals: [Databases, Drones, Robot arm]
    ceiling: 4
    ranking: [Nadia, Mateo, Jonas, Omar, Ines, Kofi, Lena]
