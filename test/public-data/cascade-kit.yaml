title: Measured coplanar lines, corrected to the probe tips
lines:
  - { file: ../../../shared/data/cascade/Cascade_line_0200u.s2p, length: 200 um }
  - { file: ../../../shared/data/cascade/Cascade_line_0450u.s2p, length: 450 um }
  - { file: ../../../shared/data/cascade/Cascade_line_0900u.s2p, length: 900 um }
  - { file: ../../../shared/data/cascade/Cascade_line_1800u.s2p, length: 1800 um }
  - { file: ../../../shared/data/cascade/Cascade_line_3500u.s2p, length: 3500 um }
  - { file: ../../../shared/data/cascade/Cascade_line_5250u.s2p, length: 5250 um }
reflect: { file: ../../../shared/data/cascade/Cascade_short.s2p, type: short }
