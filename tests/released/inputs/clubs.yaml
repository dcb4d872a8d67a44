doctors:
  ada: [robots, chess, choir]
  ben: [robots, choir, chess]
  cem: [chess, robots, choir]
  dia: [chess, choir, robots]
  eli: [choir, chess, robots]
  fay: [chess, robots]
  gus: [chess]
hospitals:
  chess: {capacity: 4, floor: 2, may_close: true}
  choir: {capacity: 4, floor: 2, may_close: true}
  robots: {capacity: 4, floor: 4, may_close: true}
priority: lottery
seed: 5
unlisted: last
