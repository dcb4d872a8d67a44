format: 1
name: Every rule
doctors:
  ada: [coast, city, hills]
  ben: [hills, city, coast]
  cem: [[city, coast], hills]
  dia: [city, coast, hills]
  eli: [city, lakes]
  fay: [city, hills, lakes]
  gus: [lakes, city]
  hal: [city]
  ivo: [coast, city]
types: {maths: [ada, cem, fay, ivo], senior: [ben, cem, gus]}
hospitals:
  city: {capacity: 4, ranking: [hal, [fay, eli], cem], types: {maths: {floor: 1, ceiling: 2}}}
  coast: {capacity: 2, eligible: [maths], target: 1}
  hills: {capacity: 4, floor: 3, may_close: true}
  lakes: {capacity: 3, floor: 1}
regions:
  rural: {hospitals: [coast, hills], ceiling: 4, ranking: [cem, ada, ben], types: {maths: {floor: 1}}}
  inland: {hospitals: [hills, lakes], floor: 2, types: {senior: {ceiling: 1}}}
any_of:
  - day: {hospitals: [city], floor: 3}
  - night: {hospitals: [coast, lakes], floor: 5}
fixed: {ben: city}
forbidden: {ada: [city]}
withdrawn: [dia]
place: most
priority: [ben, [ada, hal], cem, dia, eli, fay, gus, ivo]
priority_from: Exam score
seed: 11
unlisted: last
words: {doctor: [child, children], hospital: school, region: district}
details: {ada: {name: Ada Example, email: ada@example.org}}
