- title: Claims
  singular: Claim
  transactionTypes: [837]
  rows: claim
  columns:
    Claim number: patientControlNumber
    Patient: &patientName >-
      first(join(", ", patient/lastName, join(" ", patient/firstName, patient/middleName, patient/suffix)),
      join(", ", subscriber/lastName, join(" ", subscriber/firstName, subscriber/middleName, subscriber/suffix)))
    Member ID: subscriber/identifier
    Payer: payer/lastName
    Service dates: &serviceDates
      type: date
      path: >-
        first(statementPeriod/date, join("/", distinct(min(start(serviceLines/serviceDate/date), start(serviceDate/date)),
        max(end(serviceLines/serviceDate/date), end(serviceDate/date)))))
    Charge: &charge { path: chargeAmount, decimals: 2 }
  totals: [Charge]
  sheet:
    Claim:
      layout: fields
      columns:
        Charge: *charge
        Service dates: *serviceDates
        Place of service: { path: placeOfService, describe: true }
        Type of bill: { path: "concat(billType, frequency)", transactionTypes: [837I] }
        Frequency: { path: frequency, describe: true }
        Original claim: payerControlNumber/id
        Prior authorization: REF[G1]02
        Referral: REF[9F]02
        Medical record: medicalRecord/id
        Onset: onsetDate/date
        Accident: DTP[439]03
        Admitted: admissionDate/date
        Discharged: dischargeDate/date
        Patient status: { path: patientStatus, describe: true }
        Patient paid: { path: patientPaid/amount, decimals: 2 }
    Patient:
      layout: fields
      columns:
        Name: *patientName
        Born: if(patient, patient/birthDate, subscriber/birthDate)
        Sex:
          path: if(patient, patient/gender, subscriber/gender)
          values: { F: Female, M: Male, U: Unknown }
        Relation to insured: { path: relationship, describe: true }
        Address: >-
          if(patient,
          join(", ", patient/address1, patient/address2, patient/city, join(" ", patient/state, patient/postalCode)),
          join(", ", subscriber/address1, subscriber/address2, subscriber/city,
          join(" ", subscriber/state, subscriber/postalCode)))
    Insurance:
      layout: fields
      columns:
        Payer: payer/lastName
        Payer ID: payer/identifier
        Pays as: { path: payerResponsibility, describe: true }
        Plan type: { path: claimFilingIndicator, describe: true }
        Insured: join(", ", subscriber/lastName, join(" ", subscriber/firstName, subscriber/middleName))
        Member ID: subscriber/identifier
        Group: join(" ", groupNumber, groupName)
    Billing provider:
      layout: fields
      each: billingProvider
      columns:
        Name: &name join(", ", lastName, join(" ", firstName, middleName, suffix))
        Provider ID: identifier
        Tax ID: REF[EI, SY]02
        Address: join(", ", address1, address2, city, join(" ", state, postalCode))
        Currency: currency/code
    Diagnoses:
      each:
        - principalDiagnosis
        - admittingDiagnosis
        - reasonsForVisit
        - externalCauses
        - externalCause
        - otherDiagnoses
        - otherDiagnosisGroups/diagnoses
      columns:
        "No.": { generated: number, type: text }
        Diagnosis: { path: code, describe: true }
        Kind: { path: qualifier, describe: true }
        Present on admission: { path: presentOnAdmission, describe: true }
    Procedures:
      each: [principalProcedure, otherProcedureGroups/procedures]
      columns:
        Procedure: { path: code, describe: true }
        Kind: { path: qualifier, describe: true }
        Date: date
    Service lines:
      each: serviceLines
      columns:
        Line: { path: number, type: text }
        Date: first(serviceDate/date, ../serviceDate/date)
        Revenue code: { path: revenueCode, describe: true }
        Procedure: { path: procedure/code, describe: true }
        Modifiers: join(" ", procedure/modifiers)
        Description: procedure/description
        Teeth: join(" ", teeth/code)
        Diagnoses: join(", ", diagnosisPointers)
        Units: quantity
        Charge: *charge
      totals: [Charge]
    Providers:
      each:
        - attendingProvider
        - operatingPhysician
        - otherOperatingPhysician
        - otherProvider
        - referringProvider
        - referringProviders
        - renderingProvider
        - supervisingProvider
        - serviceFacility
      columns:
        Role: { path: entityCode, describe: true }
        Name: *name
        Provider ID: identifier
    Other insurance:
      each: otherPayers
      columns:
        Payer: payer/lastName
        Pays as: { path: payerResponsibility, describe: true }
        Insured: join(", ", subscriber/lastName, subscriber/firstName)
        Member ID: subscriber/identifier
        Paid: { path: payerPaid/amount, decimals: 2 }
    Adjustments by other payers:
      each: [otherPayers/adjustmentGroups/adjustments, serviceLines/adjudications/adjustmentGroups/adjustments]
      columns:
        Line: { path: LX01, type: text }
        Kind: { path: group, describe: true }
        Reason: { path: reason, describe: true }
        Amount: { path: amount, decimals: 2 }
      totals: [Amount]
    Notes:
      each: .//NTE
      columns:
        Note: NTE02
