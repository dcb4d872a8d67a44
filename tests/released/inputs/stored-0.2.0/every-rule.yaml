format: 1
version: "0.2.0"
market: Every rule
market_sha256: "4ecab3cda3eefcad6d58b2ef3d35131997ae72c633cbb1ba6fc8072f5a3dff1c"
seed: 11
unlisted:
  doctors: last
  hospitals: last
ties_broken:
  doctors: 1
  hospitals: 1
priority:
  source: list
  from: Exam score
  tied: 2
place: most
withdrawn: [dia]
mechanism: two-stage
feasible: true
cutoff: 0
assignment:
  ada: coast
  ben: city
  cem: city
  eli: city
  fay: lakes
  gus: lakes
  hal: city
  ivo: coast
stage:
  ada: 2
  ben: 0
  cem: 2
  eli: 2
  fay: 2
  gus: 2
  hal: 2
  ivo: 2
rank:
  ada: 1
  ben: 2
  cem: 1
  eli: 1
  fay: 3
  gus: 1
  hal: 1
  ivo: 1
hospitals:
  city: {capacity: 4, count: 4}
  coast: {capacity: 2, count: 2}
  hills: {capacity: 4, count: 0}
  lakes: {capacity: 3, count: 2}
floors:
  - {name: city, kind: hospital, type: maths, floor: 1, count: 1, seats: 4, met: true, binding: true}
  - {name: hills, kind: hospital, floor: 3, count: 0, seats: 4, met: true, binding: false, closed: true}
  - {name: lakes, kind: hospital, floor: 1, count: 2, seats: 3, met: true, binding: false}
  - {name: rural, kind: region, type: maths, floor: 1, count: 2, seats: 6, met: true, binding: false}
  - {name: inland, kind: region, floor: 2, count: 2, seats: 7, met: true, binding: true}
  - {name: day, kind: any_of, entry: 1, floor: 3, count: 4, seats: 4, met: true, binding: false}
  - {name: night, kind: any_of, entry: 2, floor: 5, count: 4, seats: 5, met: false, binding: false}
  - {name: "place: most", kind: most, floor: 8, count: 8, seats: 13, met: true, binding: true}
ceilings:
  - {name: city, kind: hospital, type: maths, ceiling: 2, count: 1, seats: 4, met: true, binding: false}
  - {name: rural, kind: region, ceiling: 4, count: 2, seats: 6, met: true, binding: false}
  - {name: inland, kind: region, type: senior, ceiling: 1, count: 1, seats: 7, met: true, binding: true}
closed: [hills]
regions:
  rural: [coast, hills]
  inland: [hills, lakes]
size:
  doctors: 8
  hospitals: 4
  seats: 13
  floors: 7
  ceilings: 3
shape: crossing
ranks:
  by_choice: {"1": 6, "2": 1, "3": 1}
  outside_list: 0
  unassigned: 0
  mean: 1.375
outside_options: true
guarantees:
  floor_respecting_stable: false
  pareto_efficient: false
  fair: false
  non_wasteful: false
  strategy_proof: false
