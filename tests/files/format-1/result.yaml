format: 1
version: "0.1.0"
market: Family medicine residencies
market_sha256: "4c089aa23f91c11ee98c376655ac0b375b36ca43d1d0ca6570d1ddb316dcdc1e"
seed: 2027
unlisted:
  doctors: unacceptable
  hospitals: unacceptable
ties_broken:
  doctors: 0
  hospitals: 1
mechanism: two-stage
feasible: true
cutoff: 6
assignment:
  Amara: Millford
  Bruno: University
  Chloe: St Anne
  Dmitri: Elk Creek
  Esme: Millford
  Farid: St Anne
  Greta: University
  Hugo: University
stage:
  Amara: 2
  Bruno: 1
  Chloe: 1
  Dmitri: 2
  Esme: 1
  Farid: 1
  Greta: 1
  Hugo: 1
rank:
  Amara: 3
  Bruno: 1
  Chloe: 1
  Dmitri: 3
  Esme: 1
  Farid: 1
  Greta: 1
  Hugo: 1
hospitals:
  University: {capacity: 4, count: 3}
  St Anne: {capacity: 2, count: 2}
  Millford: {capacity: 2, count: 2}
  Pine Ridge: {capacity: 2, count: 0}
  Elk Creek: {capacity: 2, count: 1}
floors:
  - {name: North Valley, kind: region, floor: 2, count: 2, seats: 4, met: true, binding: true}
  - {name: South Valley, kind: region, floor: 2, count: 3, seats: 4, met: true, binding: false}
  - {name: Nights at Pine Ridge, kind: any_of, entry: 1, floor: 1, count: 0, seats: 2, met: false, binding: false}
  - {name: Nights at Elk Creek, kind: any_of, entry: 2, floor: 1, count: 1, seats: 2, met: true, binding: true}
size:
  doctors: 8
  hospitals: 5
  seats: 12
  floors: 4
ranks:
  by_choice: {"1": 6, "3": 2}
  outside_list: 0
  unassigned: 0
  mean: 1.5
outside_options: true
guarantees:
  floor_respecting_stable: true
  pareto_efficient: true
  fair: false
  non_wasteful: true
  strategy_proof: false
