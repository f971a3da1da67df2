# Tables for professional, institutional and dental claims. A column that a release lacks is blank in its files.
# Inside a list or group, "./" keeps a path from finding the claim's field of the same name.

- name: all-fields
  transactionTypes: [837P, 837I, 837D]
  rows: claim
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
    TransactionTypeCode: header/transactionType
    TransmissionVersion: guideVersion/id # 4010

    PatientControlNumber: patientControlNumber
    ChargeAmount: chargeAmount
    FacilityCode: first(placeOfService, billType)
    PlaceOfService: { path: placeOfService, transactionTypes: [837P, 837D] }
    FrequencyTypeCode: frequency
    ProviderSignatureIndicator: providerSignature
    AssignmentCode: assignment
    BenefitsAssignedIndicator: benefitsAssigned
    ReleaseOfInformationCode: releaseOfInformation
    SignatureSourceCode: { path: signatureSource, transactionTypes: [837P] }
    RelatedCauses:
      { each: relatedCauses/causes, prefix: RelatedCauseCode, numberOfColumnRepeats: 2, transactionTypes: [837P, 837D] }
    AccidentState: first(relatedCauses/state, accidentState/id)
    AccidentCountry: { path: relatedCauses/country, transactionTypes: [837P, 837D] }
    SpecialProgramCode: { path: specialProgram, transactionTypes: [837P, 837D] }
    SubmissionReasonCode: { path: submissionReason, transactionTypes: [837D] }
    ExplanationRequestedIndicator: { path: explanationRequested, transactionTypes: [837I] } # 4010
    DelayReasonCode: delayReason

    Submitter:
      in: submitter
      columns:
        <<: &organization
          IdQualifier: idQualifier
          Identifier: identifier
          Name: lastName
        EntityType: entityType
        FirstName: firstName
        MiddleName: middleName
        Contacts: &contacts
          each: contacts
          prefix: Contact
          numberOfColumnRepeats: 2
          columns:
            Name: name
            Numbers: { each: numbers, prefix: Number, columns: { Qualifier: qualifier, Value: number } }
    Receiver: { in: receiver, columns: *organization }
    BillingProvider:
      in: billingProvider
      columns:
        <<:
          - &person
            EntityType: entityType
            IdQualifier: idQualifier
            Identifier: identifier
            LastName: lastName
            FirstName: firstName
            MiddleName: middleName
            Suffix: suffix
          - &address
            AddressLine1: address1
            AddressLine2: address2
            AddressCity: city
            AddressStateCode: state
            AddressZipCode: postalCode
            AddressCountryCode: country
        TaxIdQualifier: taxId/qualifier
        TaxId: taxId/id
        AdditionalIds: &ids
          each: secondaryIds
          prefix: AdditionalId
          numberOfColumnRepeats: 2
          columns: &reference { Qualifier: qualifier, Value: id }
        Contacts: *contacts
    BillingProviderTaxonomyCode: billingProviderSpecialty/taxonomy
    CurrencyCode: currency/code
    PayTo: { in: payToAddress, columns: { EntityType: entityType, <<: *address } }
    PayToPlan: { in: payToPlan, columns: { <<: [*organization, *address], TaxId: taxId/id } }

    SubscriberPayerResponsibilityCode: payerResponsibility
    SubscriberGroupNumber: groupNumber
    SubscriberGroupName: groupName
    SubscriberInsuranceTypeCode: { path: insuranceType, transactionTypes: [837P, 837D] }
    SubscriberCoordinationCode: { path: coordinationOfBenefits, transactionTypes: [837D] } # 4010
    SubscriberClaimFilingIndicatorCode: claimFilingIndicator
    Subscriber:
      in: subscriber
      columns:
        <<: [*person, *address]
        BirthDate: birthDate
        Gender: gender
        SocialSecurityNumber: secondaryId/id
        PropertyCasualtyClaimNumber: propertyCasualtyClaim/id
    SubscriberPayer:
      in: payer
      columns:
        <<: [*organization, *address]
        AdditionalIds: *ids
        BillingProviderIds:
          each: [billingProviderIds, billingProviderId]
          prefix: BillingProviderId
          numberOfColumnRepeats: 2
          columns: *reference
    PatientRelationshipCode: relationship
    Patient:
      in: patient
      columns:
        LastName: lastName
        FirstName: firstName
        MiddleName: middleName
        Suffix: suffix
        <<: *address
        BirthDate: birthDate
        Gender: gender
        PropertyCasualtyClaimNumber: propertyCasualtyClaim/id
    PatientDeathDate: { path: deathDate, transactionTypes: [837P] }
    PatientWeight: { path: weight, transactionTypes: [837P] }
    PatientPregnantIndicator: { path: pregnant, transactionTypes: [837P] }

    ServiceDateFrom: min(start(serviceLines/serviceDate/date), start(serviceDate/date))
    ServiceDateTo: max(end(serviceLines/serviceDate/date), end(serviceDate/date))
    Dental:
      in: .
      transactionTypes: [837D]
      prefix: ""
      columns:
        ClaimServiceDate: serviceDate/date
        AppliancePlacementDate: appliancePlacementDate/date
        OrthodonticTotalMonths: orthodontics/totalMonths
        OrthodonticRemainingMonths: orthodontics/remainingMonths
        OrthodonticDescription: orthodontics/description
        ToothStatuses: { each: toothStatuses, prefix: ToothStatus, columns: { Tooth: tooth, Code: status } }
        PredeterminationNumber: predetermination/id
    Professional:
      in: .
      transactionTypes: [837P]
      prefix: ""
      columns:
        OnsetDate: onsetDate/date
        InitialTreatmentDate: initialTreatmentDate/date
        LastSeenDate: lastSeenDate/date
        AcuteManifestationDate: acuteManifestationDate/date
        LastMenstrualPeriodDate: lastMenstrualPeriodDate/date
        LastXrayDate: lastXrayDate/date
        PrescriptionDate: prescriptionDate/date
        DisabilityDateQualifier: disabilityDate/qualifier
        DisabilityDate: disabilityDate/date
        LastWorkedDate: lastWorkedDate/date
        ReturnToWorkDate: returnToWorkDate/date
        AdmissionDate: admissionDate/date
        DischargeDate: dischargeDate/date
        CareTransfers:
          each: careTransferDates
          prefix: CareTransfer
          numberOfColumnRepeats: 2
          columns: { Qualifier: qualifier, Date: date }
        FirstContactDate: firstContactDate/date
        MedicareCrossoverIndicator: medicareCrossover/id
        MammographyCertificationNumber: mammographyCertification/id
        CliaNumber: first(clia/id, REF[X4]02)
        CarePlanOversightNumber: carePlanOversight/id
        SpinalConditionCode: spinalManipulation/condition
        HomeboundIndicator: homebound/applies
        AnesthesiaProcedureCode: anesthesiaProcedures/principal/code
        OtherAnesthesiaProcedureCode: anesthesiaProcedures/other/code
        Ambulance: &ambulance
          in: ./ambulanceTransport
          columns:
            PatientWeight: patientWeight
            ReasonCode: reason
            Distance: distance
            RoundTripPurpose: roundTripPurpose
            StretcherPurpose: stretcherPurpose
        AmbulanceCertifications:
          each: ambulanceCertifications
          prefix: AmbulanceCertification
          numberOfColumnRepeats: 2
          columns: &conditions { Indicator: applies, ConditionCodes: conditions }
        AmbulancePickUp: { in: ambulancePickUp, columns: *address }
        AmbulanceDropOff: { in: ambulanceDropOff, columns: { Name: lastName, <<: *address } }
    Institutional:
      in: .
      transactionTypes: [837I]
      prefix: ""
      columns:
        StatementDateFrom: first(start(statementPeriod/date), statementPeriod/date)
        StatementDateTo: end(statementPeriod/date)
        AdmissionDateAndHour: admissionDate/date
        DischargeHour: { path: dischargeHour/date, type: time }
        AdmissionTypeCode: admissionType
        AdmissionSourceCode: admissionSource
        PatientStatusCode: patientStatus
        PatientEstimatedDueAmount: patientEstimatedDue/amount
        PeerReviewApprovalNumber: peerReviewApproval/id
        BillingNote: billingNote/text
    AccidentDate: { path: "first(accidentDate/date, DTP[439]03)", transactionTypes: [837P, 837D] }
    RepricerReceivedDate: repricerReceivedDate/date
    PatientPaidAmount: { path: patientPaid/amount, transactionTypes: [837P, 837D] }
    PriorAuthorizationNumber: first(priorAuthorization/id, REF[G1]02)
    ReferralNumber: first(referral/id, REF[9F]02)
    PayerClaimControlNumber: payerControlNumber/id
    ClearinghouseTraceNumber: clearinghouseTrace/id
    MedicalRecordNumber: { path: medicalRecord/id, transactionTypes: [837P, 837I] }
    AuthorizationExceptionCode: authorizationException/id
    RepricedClaimNumber: repricedClaim/id
    AdjustedRepricedClaimNumber: adjustedRepricedClaim/id
    InvestigationalDeviceNumber:
      { path: "first(investigationalDevice/id, investigationalDevices/id)", transactionTypes: [837P, 837I] }
    DemonstrationProjectId: { path: demonstrationProject/id, transactionTypes: [837P, 837I] }
    Epsdt: { in: epsdtReferral, transactionTypes: [837P, 837I], columns: *conditions }
    Attachments: &attachments
      each: ./attachments
      prefix: Attachment
      numberOfColumnRepeats: 2
      columns: { ReportTypeCode: reportType, TransmissionCode: transmission, ControlNumber: controlNumber }
    Notes:
      each: [note, notes]
      prefix: Note
      numberOfColumnRepeats: 2
      columns: &note { Qualifier: qualifier, Text: text }
    FileInformation: { each: fileInformation/text, numberOfColumnRepeats: 1 }
    Contract: { in: contract, columns: { TypeCode: contractType, Amount: amount, Percent: percent, Code: code } }
    Repricing: &repricing
      in: ./repricing
      columns:
        MethodCode: method
        AllowedAmount: allowedAmount
        SavingsAmount: savingsAmount
        OrganizationId: repricerId
        RejectReasonCode: rejectReason

    Diags:
      each: [principalDiagnosis, otherDiagnoses]
      transactionTypes: [837P, 837D]
      prefix: Diag
      numberOfColumnRepeats: 12
      columns: &code { Qualifier: qualifier, Code: code }
    InstitutionalCodes:
      in: .
      transactionTypes: [837I]
      prefix: ""
      columns:
        PrincipalDiag:
          in: principalDiagnosis
          columns: &diagnosis { <<: *code, PresentOnAdmissionIndicator: presentOnAdmission }
        AdmittingDiag: { in: admittingDiagnosis, columns: *code }
        ReasonsForVisit: { each: reasonsForVisit, prefix: ReasonForVisit, columns: *code }
        ExternalCauses: { each: externalCauses, prefix: ExternalCause, columns: *diagnosis }
        DrgCode: drg/code
        OtherDiags:
          each: otherDiagnosisGroups/diagnoses
          prefix: OtherDiag
          numberOfColumnRepeats: 24
          columns: *diagnosis
        PrincipalProcedure: { in: principalProcedure, columns: &procedure { <<: *code, OccurrenceDate: date } }
        OtherProcedures:
          each: otherProcedureGroups/procedures
          prefix: OtherProcedure
          numberOfColumnRepeats: 6
          columns: *procedure
        Occurrences:
          each: occurrenceGroups/occurrences
          prefix: Occurrence
          numberOfColumnRepeats: 6
          columns: { Code: code, Date: date }
        OccurrenceSpans:
          each: occurrenceSpanGroups/spans
          prefix: OccurrenceSpan
          columns: { Code: code, DateFrom: start(date), DateTo: end(date) }
        ValueInfos:
          each: valueGroups/values
          prefix: ValueInfo
          numberOfColumnRepeats: 6
          columns: { Code: code, Amount: amount }
        Treatments: { each: treatmentGroups/treatments, prefix: Treatment, columns: { Code: code } }
    Conditions:
      each: conditionGroups/conditions
      transactionTypes: [837P, 837I]
      prefix: Condition
      numberOfColumnRepeats: 6
      columns: { Code: code }

    AttendingProvider:
      in: attendingProvider
      transactionTypes: [837I]
      columns: &specialist { <<: *person, TaxonomyCode: specialty/taxonomy, AdditionalIds: *ids }
    OperatingPhysician: &operating
      in: ./operatingPhysician
      transactionTypes: [837I]
      columns: &provider { <<: *person, AdditionalIds: *ids }
    OtherOperatingPhysician: { in: otherOperatingPhysician, transactionTypes: [837I], columns: *provider }
    ReferringProviders: &referring
      each: [./referringProviders, ./referringProvider]
      prefix: ReferringProvider
      numberOfColumnRepeats: 1
      columns: { RoleCode: entityCode, <<: *provider }
    RenderingProvider: &rendering { in: ./renderingProvider, columns: *specialist }
    AssistantSurgeon: { in: assistantSurgeon, transactionTypes: [837D], columns: *specialist }
    SupervisingProvider: &supervising { in: ./supervisingProvider, transactionTypes: [837P, 837D], columns: *provider }
    ServiceFacility:
      in: serviceFacility
      columns: { RoleCode: entityCode, <<: [*organization, *address], AdditionalIds: *ids }

    OtherSubscribers:
      each: otherPayers
      prefix: OtherSubscriber
      numberOfColumnRepeats: 2
      columns:
        PayerResponsibilityCode: payerResponsibility
        RelationshipCode: relationship
        GroupNumber: groupNumber
        GroupName: groupName
        InsuranceTypeCode: { path: ./insuranceType, transactionTypes: [837P, 837D] }
        ClaimFilingIndicatorCode: claimFilingIndicator
        BenefitsAssignedIndicator: benefitsAssigned
        SignatureSourceCode: { path: signatureSource, transactionTypes: [837P] }
        ReleaseOfInformationCode: releaseOfInformation
        Insured: { in: subscriber, prefix: "", columns: { <<: [*person, *address] } }
        Payer:
          in: payer
          columns:
            <<: [*organization, *address]
            AdjudicationDate: adjudicationDate/date
            PriorAuthorizationNumber: ./priorAuthorization/id
            ClaimControlNumber: ./payerControlNumber/id
        PayerPaidAmount: payerPaid/amount
        NonCoveredAmount: nonCovered/amount
        RemainingPatientLiabilityAmount: remainingPatientLiability/amount
        Adjs: &adjustments
          each: adjustmentGroups/adjustments
          prefix: Adj
          numberOfColumnRepeats: 4
          columns: { GroupCode: ../group, ReasonCode: reason, Amount: amount, Quantity: quantity }

    Lines:
      each: serviceLines
      prefix: Line
      strategy: ROWS
      columns:
        Number: number
        ControlNumber: lineControlNumber/id
        RevenueCode: { path: revenueCode, transactionTypes: [837I] }
        ProcedureQualifier: procedure/qualifier
        ProcedureCode: procedure/code
        ProcedureModifiers:
          each: procedure/modifiers
          prefix: ProcedureModifier
          numberOfColumnRepeats: 4
          columns: { Code: . }
        ProcedureDescription: procedure/description
        ChargeAmount: chargeAmount
        UnitType: { path: unit, transactionTypes: [837P, 837I] }
        UnitCount: quantity
        ServiceDateFrom: first(start(serviceDate/date), serviceDate/date)
        ServiceDateTo: end(serviceDate/date)
        PlaceOfService: { path: ./placeOfService, transactionTypes: [837P, 837D] }
        DiagPointers:
          { each: diagnosisPointers, prefix: DiagPointer, numberOfColumnRepeats: 4, transactionTypes: [837P, 837D] }
        NonCoveredAmount: { path: nonCoveredAmount, transactionTypes: [837I] }
        Professional:
          in: .
          transactionTypes: [837P]
          prefix: ""
          columns:
            EmergencyIndicator: emergency
            EpsdtIndicator: epsdt
            FamilyPlanningIndicator: familyPlanning
            CopayStatusCode: copayStatus
            PrescriptionDate: ./prescriptionDate/date
            LastSeenDate: lastSeenDate/date
            InitialTreatmentDate: initialTreatmentDate/date
            AmbulancePatientCount: ambulancePatients/quantity
            Ambulance: *ambulance
            CliaNumber: ./clia/id
            ReferringCliaNumber: referringClia/id
            Note: { in: note, columns: *note }
            PurchasedServiceProviderId: purchasedService/providerId
            PurchasedServiceChargeAmount: purchasedService/chargeAmount
            OrderingProvider: { in: orderingProvider, columns: { <<: [*person, *address] } }
        Dental:
          in: .
          transactionTypes: [837D]
          prefix: ""
          columns:
            OralCavityAreaCodes: oralCavityAreas
            ProsthesisCode: prosthesis
            Teeth: { each: teeth, prefix: Tooth, columns: { Code: code, SurfaceCodes: surfaces } }
            PriorPlacementDateQualifier: priorPlacementDate/qualifier
            PriorPlacementDate: priorPlacementDate/date
            TreatmentStartDate: treatmentStartDate/date
            TreatmentCompletionDate: treatmentCompletionDate/date
        PriorAuthorizationNumber: { path: ./priorAuthorizations/id, transactionTypes: [837P, 837D] }
        ReferralNumber: { path: ./referrals/id, transactionTypes: [837P, 837D] }
        SalesTaxAmount: first(salesTax/amount, serviceTax/amount)
        Attachments: { <<: *attachments, numberOfColumnRepeats: 1, transactionTypes: [837P, 837I] }
        Repricing: *repricing
        Drug:
          in: [drug, drugs]
          transactionTypes: [837P, 837I]
          columns:
            <<: *code
            Quantity: ./quantity
            UnitType: ./unit
            PrescriptionQualifier: prescription/qualifier
            PrescriptionNumber: prescription/id
        OperatingPhysician: *operating
        RenderingProvider: *rendering
        SupervisingProvider: *supervising
        ReferringProviders: { <<: *referring, transactionTypes: [837P, 837I] }
        ServiceFacility:
          { in: ./serviceFacility, transactionTypes: [837P, 837D], columns: { <<: [*organization, *address] } }
        Adjudications:
          each: adjudications
          prefix: Adjudication
          numberOfColumnRepeats: 2
          columns:
            PayerIdentifier: payerId
            PaidAmount: paymentAmount
            RevenueCode: { path: revenueCode, transactionTypes: [837I] }
            ProcedureQualifier: procedure/qualifier
            ProcedureCode: procedure/code
            ProcedureModifierCodes: procedure/modifiers
            UnitCount: quantity
            BundledLineNumber: bundledLineNumber
            Date: adjudicationDate/date
            RemainingPatientLiabilityAmount: remainingPatientLiability/amount
            Adjs: *adjustments

- name: key-fields
  transactionTypes: [837P, 837D]
  baseName: single-file
  includedFields:
    - Id
    - FileName
    - TransactionCreationDateTime
    - PatientControlNumber
    - ChargeAmount
    - FacilityCode
    - PlaceOfService
    - FrequencyTypeCode
    - SubscriberIdentifier
    - SubscriberLastName
    - SubscriberFirstName
    - SubscriberPayerIdentifier
    - SubscriberPayerName
    - ServiceDateFrom
    - ServiceDateTo
    - PatientPaidAmount
    - Diag*Code
    - OtherSubscriberPayerPaidAmount
    - LineControlNumber
    - LineProcedureCode
    - LineProcedureModifier*
    - LineChargeAmount
    - LineUnitCount
    - LineServiceDateFrom
    - LineServiceDateTo
  listSchemas:
    - &keyIds { names: [Main], repeatEachRow: [Id, FileName, PatientControlNumber] }
    - { names: [Diags], numberOfColumnRepeats: 5 }
    - { names: [OtherSubscribers], numberOfColumnRepeats: 1 }

- name: key-fields
  transactionTypes: [837I]
  baseName: single-file
  renamedFields:
    PayerClaimControlNumber: PayerClaimControlNum
    PrincipalDiagCode: PrincipalDiag
    AdmittingDiagCode: AdmittingDiag
    PrincipalProcedureCode: PrincipalProcedure
  includedFields:
    - Id
    - FileName
    - TransactionCreationDateTime
    - PatientControlNumber
    - ChargeAmount
    - FacilityCode
    - FrequencyTypeCode
    - SubscriberIdentifier
    - SubscriberLastName
    - SubscriberFirstName
    - SubscriberPayerIdentifier
    - SubscriberPayerName
    - StatementDateFrom
    - StatementDateTo
    - AdmissionDateAndHour
    - PriorAuthorizationNumber
    - PayerClaimControlNum
    - PrincipalDiag
    - AdmittingDiag
    - DrgCode
    - OtherDiag*Code
    - OtherDiag*PresentOnAdmissionIndicator
    - PrincipalProcedure
    - PrincipalProcedureOccurrenceDate
    - OtherProcedure*Code
    - OtherProcedure*OccurrenceDate
    - LineControlNumber
    - LineRevenueCode
    - LineProcedureCode
    - LineChargeAmount
    - LineUnitCount
    - LineServiceDateFrom
    - LineServiceDateTo
  listSchemas:
    - *keyIds
    - { names: [OtherDiags], numberOfColumnRepeats: 5 }
