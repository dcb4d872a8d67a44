format: 1
version: "0.2.0"
market: null
market_sha256: "6ebf97c651a66a826fa4e589bf4b327927c2977a2cd9d552373ab160febf8b59"
seed: 5
unlisted:
  doctors: last
  hospitals: last
ties_broken:
  doctors: 0
  hospitals: 0
priority:
  source: lottery
  from: null
  tied: 0
mechanism: two-stage
feasible: true
cutoff: 5
assignment:
  ada: robots
  ben: robots
  cem: chess
  dia: chess
  eli: chess
  fay: robots
  gus: robots
stage:
  ada: 1
  ben: 1
  cem: 1
  dia: 1
  eli: 1
  fay: 2
  gus: 2
rank:
  ada: 1
  ben: 1
  cem: 1
  dia: 1
  eli: 2
  fay: 2
  gus: null
hospitals:
  chess: {capacity: 4, count: 3}
  choir: {capacity: 4, count: 0}
  robots: {capacity: 4, count: 4}
floors:
  - {name: chess, kind: hospital, floor: 2, count: 3, seats: 4, met: true, binding: false}
  - {name: choir, kind: hospital, floor: 2, count: 0, seats: 4, met: true, binding: false, closed: true}
  - {name: robots, kind: hospital, floor: 4, count: 4, seats: 4, met: true, binding: true}
ceilings: []
closed: [choir]
regions: {}
size:
  doctors: 7
  hospitals: 3
  seats: 12
  floors: 3
shape: nested
ranks:
  by_choice: {"1": 4, "2": 2}
  outside_list: 1
  unassigned: 0
  mean: 1.3333
outside_options: false
guarantees:
  floor_respecting_stable: true
  pareto_efficient: true
  fair: false
  non_wasteful: true
  strategy_proof: false
rests_on: [unlisted hospitals, unranked doctors]
