doctors:
  ada: [city, coast, hills]
  ben: [city, coast]
  cem: [city, hills]
  dia: [coast, city]
  eli: [city]
  fay: [coast]
types: {senior: [cem, dia], chief: [dia]}
hospitals:
  city: {capacity: 3, ranking: [ada, ben, eli, cem, dia], types: {senior: {floor: 1}, chief: {ceiling: 0}}}
  coast: {capacity: 2}
  hills: {capacity: 2, floor: 1}
fixed: {fay: hills}
forbidden: {ben: [coast]}
place: most
unlisted: unacceptable
