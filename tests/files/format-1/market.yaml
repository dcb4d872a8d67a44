# Made-up people and places. Residents go only where they applied and were ranked.
# Millford serves both valleys, and night cover must be kept at one of two sites.
name: Family medicine residencies
unlisted: unacceptable
priority: lottery
seed: 2027
doctors:
  Amara: [University, St Anne, Millford]
  Bruno: [University, Pine Ridge, Millford]
  Chloe: [St Anne, University]
  Dmitri: [University, St Anne, Elk Creek]
  Esme: [Millford, University]
  Farid: [St Anne, University, Pine Ridge, Elk Creek]
  Greta: [University, Elk Creek, Millford]
  Hugo: [University, St Anne]
hospitals:
  University: {capacity: 4, ranking: [Hugo, Amara, Greta, Dmitri, Chloe, Bruno, Farid, Esme]}
  St Anne: {capacity: 2, ranking: [Chloe, [Farid, Amara], Hugo, Dmitri]}
  Millford: {capacity: 2, ranking: [Esme, Greta, Bruno, Amara]}
  Pine Ridge: {capacity: 2}
  Elk Creek: {capacity: 2}
regions:
  North Valley: {hospitals: [Pine Ridge, Millford], floor: 2}
  South Valley: {hospitals: [Elk Creek, Millford], floor: 2}
any_of:
  - Nights at Pine Ridge: {hospitals: [Pine Ridge], floor: 1}
  - Nights at Elk Creek: {hospitals: [Elk Creek], floor: 1}
