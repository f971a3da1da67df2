# One row for each service line. The constants complete a claim on the way back to X12.
- name: visits
  transactionTypes: [837P]
  rows: serviceLines
  columns:
    Claim: CLM01
    Total: CLM02
    Member: subscriber/identifier
    Last name: subscriber/lastName
    First name: subscriber/firstName
    Born: subscriber/birthDate
    Gender: subscriber/gender
    Street: subscriber/address1
    City: subscriber/city
    State: subscriber/state
    ZIP: subscriber/postalCode
    Diagnosis: principalDiagnosis/code
    Day: DTP[472]03
    Procedure: SV101-2
    Charge: SV102
  constants:
    ISA06: RIVERBEND
    ISA08: NORTHSTARHP
    ISA15: T
    BHT02: "00"
    BHT03: VISITS
    BHT04: 2026-03-12
    BHT05: "14:30"
    BHT06: CH
    submitter/entityType: 2
    submitter/lastName: RIVERBEND FAMILY MEDICINE
    submitter/identifier: RB100
    submitter/PER03: TE
    submitter/PER04: "5035550142"
    receiver/lastName: NORTHSTAR HEALTH PLAN
    receiver/identifier: NS001
    billingProvider/entityType: 2
    billingProvider/lastName: RIVERBEND FAMILY MEDICINE
    billingProvider/identifier: "1528493061"
    billingProvider/address1: 480 CANNERY ROAD
    billingProvider/city: ASTORIA
    billingProvider/state: OR
    billingProvider/postalCode: "971034512"
    billingProvider/REF[EI]02: "931204567"
    SBR01: P
    SBR02: 18
    SBR09: CI
    subscriber/entityType: 1
    subscriber/idQualifier: MI
    payer/lastName: NORTHSTAR HEALTH PLAN
    payer/idQualifier: PI
    payer/identifier: NS001
    CLM05-1: 11
    CLM05-3: 1
    CLM06: Y
    CLM07: A
    CLM08: Y
    CLM09: Y
    principalDiagnosis/qualifier: ABK
    SV101-1: HC
    SV103: UN
    SV104: 1
    SV107-1: 1
