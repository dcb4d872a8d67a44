doctors:
  ada: [x, y, z]
  ben: [x, y]
  cem: [y, x, z]
  dia: [x, z]
  eli: [y]
  fay: [y, x, z]
hospitals:
  x: {capacity: 3, target: 1, ranking: [fay, dia, cem, ben, ada]}
  y: {capacity: 3, ranking: [ada, eli, ben, fay, cem]}
  z: {capacity: 2}
regions:
  capital: {hospitals: [x, y], ceiling: 3}
unlisted: unacceptable
