# Efficient once the ties are broken, but not on the lists as written.
doctors:
  ada: [[city, coast]]
  ben: [city, coast]
hospitals:
  city: {capacity: 1, ranking: [[ada, ben]]}
  coast: {capacity: 1, ranking: [[ada, ben]]}
