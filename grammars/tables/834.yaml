# Tables for enrollments.

- name: all-fields
  transactionTypes: ["834"]
  rows: member
  columns:
    Id: { generated: id }
    FileName: { generated: fileName }
    InterchangeSenderQualifier: ISA05
    InterchangeSenderId: ISA06
    InterchangeReceiverQualifier: ISA07
    InterchangeReceiverId: ISA08
    InterchangeControlNumber: ISA13
    InterchangeUsage: ISA15
    GroupSenderId: GS02
    GroupReceiverId: GS03
    GroupControlNumber: GS06
    GuideId: GS08
    TransactionControlNumber: ST02
    TransactionPurposeCode: header/purpose
    TransactionReference: header/reference
    TransactionCreationDateTime: { path: 'concat(header/date, "T", header/time)', type: datetime }
    TransactionTimeZone: header/timeZone
    TransactionOriginalReference: header/originalReference
    TransactionActionCode: header/action
    MasterPolicyNumber: masterPolicyNumber/id
    FileDates:
      {
        each: fileDates,
        prefix: FileDate,
        numberOfColumnRepeats: 2,
        columns: &date { Qualifier: qualifier, Value: date },
      }
    Sponsor: { in: sponsor, columns: &party { IdQualifier: idQualifier, Identifier: identifier, Name: name } }
    Insurer: { in: payer, columns: *party }
    Tpas:
      each: administrators
      prefix: Tpa
      numberOfColumnRepeats: 2
      columns: { RoleCode: entityCode, <<: *party, AccountNumber: account/number }

    SubscriberIdentifier: subscriberNumber/id
    GroupOrPolicyNumber: policyNumber/id
    SubscriberIndicator: isSubscriber
    RelationshipCode: relationship
    MaintenanceTypeCode: maintenanceType
    MaintenanceReasonCode: maintenanceReason
    BenefitStatusCode: benefitStatus
    MedicarePlanCode: medicarePlan
    MedicareReasonCode: medicareReason
    CobraEventCode: cobraEvent
    EmploymentStatusCode: employmentStatus
    StudentStatusCode: studentStatus
    HandicapIndicator: handicapped
    DeathDate: deathDate
    ConfidentialityCode: confidentiality
    BirthSequenceNumber: birthSequence
    SupplementalIdentifiers:
      each: otherIds
      prefix: SupplementalIdentifier
      numberOfColumnRepeats: 5
      columns: &reference { Qualifier: qualifier, Value: id }
    StatusInfoEffectiveDates: { each: dates, prefix: StatusInfoEffectiveDate, numberOfColumnRepeats: 5, columns: *date }
    Member:
      in: person
      columns:
        NameTypeCode: entityCode
        <<:
          - &person
            IdQualifier: idQualifier
            Identifier: identifier
            LastName: lastName
            FirstName: firstName
            MiddleName: middleName
            Prefix: prefix
            Suffix: suffix
          - &address
            AddressLine1: address1
            AddressLine2: address2
            AddressCity: city
            AddressStateCode: state
            AddressZipCode: postalCode
            AddressCountryCode: country
        AddressLocationQualifier: locationQualifier
        AddressLocation: location
        ContactNumbers: &numbers
          each: contact/numbers
          prefix: ContactNumber
          columns: { Qualifier: qualifier, Value: number }
        BirthDate: birthDate
        Gender: gender
        MaritalStatusCode: maritalStatus
        EthnicityCodes: { each: races, prefix: Ethnicity, columns: { Code: code, DetailCode: detailCode } }
        CitizenshipCode: citizenship
        EmploymentClassCodes: { each: employmentClasses/classes, prefix: EmploymentClassCode }
        Income: { in: income, columns: { FrequencyCode: frequency, Amount: amount, Hours: hours } }
        ContractAmounts: &amounts
          each: amounts
          prefix: ContractAmount
          columns: { Qualifier: qualifier, Value: amount }
        SubstanceUseCode: health/substanceUse
        Height: health/height
        Weight: health/weight
        Languages:
          each: languages
          prefix: Language
          columns: { Qualifier: qualifier, Code: code, Description: description, UseCode: usage }
    IncorrectMember: { in: incorrectPerson, columns: { <<: *person, BirthDate: birthDate, Gender: gender } }
    Mailing: { in: mailingAddress, columns: *address }
    Employers:
      each: employers
      prefix: Employer
      numberOfColumnRepeats: 1
      columns: { EntityType: entityType, <<: [*person, *address], ContactNumbers: *numbers }
    Schools: { each: schools, prefix: School, numberOfColumnRepeats: 1, columns: { Name: lastName, <<: *address } }
    CustodialParent: { in: custodialParent, columns: &guardian { <<: [*person, *address], ContactNumbers: *numbers } }
    ResponsiblePersons:
      each: [responsiblePersons, responsiblePerson]
      prefix: ResponsiblePerson
      numberOfColumnRepeats: 2
      columns: { RoleCode: entityCode, <<: *guardian }
    Disabilities:
      each: [disabilities, disability]
      prefix: Disability
      numberOfColumnRepeats: 1
      columns:
        TypeCode: disabilityType
        DiagQualifier: diagnosisQualifier
        DiagCode: diagnosisCode
        DateFrom: DTP[360]03
        DateTo: DTP[361]03
    ReportingCategories:
      each: reportingCategories
      prefix: ReportingCategory
      numberOfColumnRepeats: 10
      columns:
        Name: category/name
        References: { each: category/references, prefix: Reference, numberOfColumnRepeats: 1, columns: *reference }
        Date: category/effective/date

    HealthCoverages:
      each: coverages
      prefix: HealthCoverage
      strategy: ROWS
      columns:
        MaintenanceTypeCode: maintenanceType
        InsuranceLineCode: insuranceLine
        PlanDescription: plan
        LevelCode: coverageLevel
        LateEnrollmentIndicator: lateEnrollment
        BenefitBeginDate: DTP[348]03
        BenefitEndDate: DTP[349]03
        Dates: { each: "dates[01 not in (348, 349)]", prefix: Date, columns: *date }
        ContractAmounts: *amounts
        GroupOrPolicyNumbers: { each: policyNumbers, prefix: GroupOrPolicyNumber, columns: *reference }
        PriorCoverageMonths: ./priorCoverageMonths/id
        IdCards:
          each: idCards
          prefix: IdCard
          numberOfColumnRepeats: 1
          columns: { PlanDescription: plan, TypeCode: cardType, Count: quantity, ActionCode: action }
        Providers:
          each: providers
          prefix: Provider
          numberOfColumnRepeats: 2
          columns:
            RoleCode: entityCode
            EntityType: entityType
            <<: *person
            RelationshipCode: patientRelationship
            AddressLine1: streets/address1
            AddressCity: city
            AddressStateCode: state
            AddressZipCode: postalCode
        Cobs:
          each: otherCoverages
          prefix: Cob
          numberOfColumnRepeats: 2
          columns:
            PayerResponsibilityCode: responsibility
            PolicyNumber: policyNumber
            CoordinationCode: coordination
            ServiceTypeCodes: serviceTypes
            AdditionalIdentifiers:
              { each: otherIds, prefix: AdditionalIdentifier, numberOfColumnRepeats: 1, columns: *reference }
            DateFrom: DTP[344]03
            DateTo: DTP[345]03
            Insurers:
              each: parties
              prefix: Insurer
              numberOfColumnRepeats: 1
              columns: { RoleCode: entityCode, IdQualifier: idQualifier, Identifier: identifier, Name: lastName }

- name: member-coverages-single-file
  aliases:
    - single-file
    - default
    - lines-with-header-repeat-first-row
    - lines-with-header-repeat-each-row
    - lines-with-header-repeat-each-row-only
  transactionTypes: ["834"]
  listSchemas:
    - { names: [Main], output: false }

- name: two-files
  transactionTypes: ["834"]
  listSchemas:
    - { names: [Main], repeatFields: [Id, SubscriberIdentifier], excelSheetName: Members }

- name: members
  aliases: [flat]
  transactionTypes: ["834"]
  listSchemas:
    - { names: [HealthCoverages], strategy: COLUMNS, numberOfColumnRepeats: 4 }
