"""Small made-up rounds."""

CLUBS = """\
# The spring round.
name: Spring clubs
words: {doctor: pupil, hospital: club}
unlisted: unacceptable
doctors:
  Ana: [Robots, Chess]
  Bo: [Robots, Chess, Choir]
  Cy: [Chess, Choir]
  Di: [Robots, Choir]
hospitals:
  Robots: {capacity: 1, details: {room: "12"}}
  Chess: {capacity: 1}  # in the library
  Choir: {capacity: 3, floor: 1}
details:
  Ana: {email: ana@example.org}
"""
"""Ana gets Robots, Bo gets Chess, and the others get Choir."""

FORM = """\
Pupil,1st choice,2nd choice,Notes,Year
Ana,Robots,Chess,,5
Bo,Robots,Choir,late,6
Cy,Chess,Choir,,5
"""
SEATS = "Club,Places,Minimum\nRobots,1,\nChess,1,\nChoir,2,1\n"
