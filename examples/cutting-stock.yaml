# Steel sections for a mezzanine, cut from 6 m bars. Lengths are in millimetres.
model: cutting-stock
version: 1
stockLength: 6000
kerf: 3.2
items:
  - { id: column, size: 2650, demand: 48 }
  - { id: joist, size: 2180, demand: 70 }
  - { id: rail, size: 1745.5, demand: 64 }
  - { id: brace, size: 1410, demand: 52 }
  - { id: post, size: 1100, demand: 36 }
  - { id: tread, size: 820, demand: 30 }
