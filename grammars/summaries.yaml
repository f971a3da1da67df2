# What `x12kit convert --view summary` counts. An entry is about some loops of some transaction sets, in every guide
# and release of them, and its paths and expressions (docs/paths.md) are read from each instance of those loops.
#
#   counts        what each instance is one of: claims or members
#   serviceLines  how many lines it has
#   charges       what it adds to totalCharges; likewise paid
#   patient       lists of what tells one patient from another; the first list that has any value is used
#   providers     ids, each of which is one provider
#   dates         the days and ranges that make up dateRange

- sets: [837]
  loops: [2300]
  counts: claims
  serviceLines: count(2400)
  charges: CLM02
  # A dependent has no id of their own, so they are known by the subscriber's id, their name and their birthday.
  patient:
    - - first(../2010BA/NM109, ../../2010BA/NM109)
      - first(../2010CA/NM103, ../2010BA/NM103)
      - first(../2010CA/NM104, ../2010BA/NM104)
      - first(../2010CA/DMG02, ../2010BA/DMG02)
  providers:
    - first(../../2010AA/NM109, ../../../2010AA/NM109)
    - "*/NM1[71, 72, 73, 82, DD, DN, DQ, P3, ZZ]09"
    - 2400/*/NM1[71, 72, 73, 82, DD, DK, DN, DQ, P3, QB, ZZ]09
  dates:
    - DTP[434, 472]03
    - 2400/DTP[472]03

- sets: [835]
  loops: [2100]
  counts: claims
  serviceLines: count(2110)
  charges: CLP03
  paid: CLP04
  patient:
    - - first(NM1[QC]09, NM1[IL]09)
      - NM1[QC]03
      - NM1[QC]04
  providers:
    - ../../1000B/N104
    - NM1[82]09
  dates:
    - DTM[232, 233]02
    - 2110/DTM[150, 151, 472]02

- sets: [834]
  loops: [2000]
  counts: members
  patient:
    - - REF[0F]02
      - 2100A/NM103
      - 2100A/NM104
      - 2100A/DMG02
  providers:
    - 2300/2310/NM109
  dates:
    - 2300/DTP[348, 349]03

- sets: [270, 271]
  loops: [2100C, 2100D]
  counts: members
  patient:
    - - first(NM109, ../../2100C/NM109)
      - NM103
      - NM104
      - DMG02
  dates:
    - DTP[291, 307, 472]03

- sets: [270, 271]
  loops: [2100B]
  providers:
    - NM109

- sets: [276, 277]
  loops: [2200D, 2200E]
  counts: claims
  serviceLines: count(2210D, 2210E, 2220D, 2220E)
  charges: first(AMT[T3]02, STC04)
  paid: first(STC05)
  patient:
    - - first(../2100D/NM109, ../../2100D/NM109)
      - first(../2100E/NM103, ../2100D/NM103)
      - first(../2100E/NM104, ../2100D/NM104)
  providers:
    - first(../../2100C/NM109, ../../../2100C/NM109)
  dates:
    - DTP[232, 472]03
    - "*/DTP[472]03"
