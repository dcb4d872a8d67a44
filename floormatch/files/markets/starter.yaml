# A floormatch market with made-up people. Edit it, then run: floormatch solve FILE
format: 1
name: Spring round

# Each doctor's hospitals, best first.
doctors:
  ada: [city, coast, hills]
  ben: [[city, coast], hills]   # an inner list is a tie, broken by lottery
  cem: [city, hills]            # a partial list: see `unlisted` below
  dia: [city, coast, hills]

# `capacity` is the most that a hospital takes, and `floor` the fewest that it must get.
hospitals:
  city: {capacity: 3, ranking: [cem, ada, ben, dia]}
  coast: {capacity: 1}          # no ranking: all doctors, in priority order
  hills: {capacity: 2, floor: 1}

# A region's hospitals must get its floor between them. Regions may nest or overlap.
regions:
  rural: {hospitals: [coast, hills], floor: 2}

# The doctors late in this order are the ones held back to meet the floors.
# Write `lottery` to draw the order, or leave it out to use the order of `doctors`.
priority: [ben, ada, cem, dia]
seed: 2027                      # drives every lottery

# What a partial list means:
#   last          the rest follow it, so a doctor may be sent where she didn't ask to go
#   unacceptable  the rest are ruled out, so a doctor may be left without a place
unlisted: last
