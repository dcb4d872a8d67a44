# Made-up people and places. Schools need teachers of particular subjects. One teacher is already
# promised a post, and another may not teach where a relative is the head.
name: Subject teachers
words: {doctor: teacher, hospital: school, region: district}
unlisted: last
doctors:
  Asha: [Central, Riverside, Upland]
  Bruno: [Central, Science College, Riverside]
  Carmen: [Science College, Central]
  Dmitri: [Riverside, Central, Upland]
  Esra: [Central, Riverside]
  Farid: [Central, Science College, Upland]
  Greta: [Riverside, Central]
  Hugo: [Central, Upland]
types:
  maths: [Bruno, Carmen, Farid]
  physics: [Dmitri]
hospitals:
  Central: {capacity: 3, types: {maths: {ceiling: 1}}}
  Science College: {capacity: 2, eligible: [maths, physics]}
  Riverside: {capacity: 2}
  Upland: {capacity: 3, floor: 2, types: {maths: {floor: 1}}}
regions:
  Town: {hospitals: [Central, Science College], ceiling: 4}
fixed: {Greta: Riverside}
forbidden: {Esra: [Central]}
