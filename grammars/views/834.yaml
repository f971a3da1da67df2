- title: Members
  singular: Member
  transactionTypes: [834]
  rows: member
  columns:
    Name: join(", ", person/lastName, join(" ", person/firstName, person/middleName, person/suffix))
    Subscriber number: subscriberNumber/id
    Relationship: &relationship { path: relationship, describe: true }
    Born: person/birthDate
    Action: &action { path: maintenanceType, describe: true }
    Coverage: { path: coverages/insuranceLine, describe: true, separator: ", " }
  sheet:
    Member:
      layout: fields
      each: person
      columns:
        Born: birthDate
        Sex: { path: gender, describe: true }
        Marital status: { path: maritalStatus, describe: true }
        Address: &address join(", ", address1, address2, city, join(" ", state, postalCode))
        Contact: join(", ", contact/numbers/number)
        Language: join(", ", languages/code, languages/description)
    Enrollment:
      layout: fields
      columns:
        Action: *action
        Reason: { path: maintenanceReason, describe: true }
        Subscriber number: subscriberNumber/id
        Relationship: *relationship
        Benefit status: { path: benefitStatus, describe: true }
        COBRA event: { path: cobraEvent, describe: true }
        Employment: { path: employmentStatus, describe: true }
        Student: { path: studentStatus, describe: true }
        Medicare: { path: medicarePlan, describe: true }
        Died: deathDate
    Plan:
      layout: fields
      columns:
        Sponsor: sponsor/name
        Payer: payer/name
        Policy: first(policyNumber/id, masterPolicyNumber/id)
        File date: header/date
        File holds: { path: header/action, describe: true }
    Coverage:
      each: coverages
      columns:
        Coverage: { path: insuranceLine, describe: true }
        Plan: plan
        Level: { path: coverageLevel, describe: true }
        Action: *action
        Effective: DTP[303]03
        Begins: DTP[348]03
        Ends: DTP[349]03
        Premium: { path: "AMT[P3]02", decimals: 2 }
    Dates:
      each: dates
      columns:
        Event: { path: qualifier, describe: true }
        Date: date
    Providers:
      each: coverages/providers
      columns:
        Role: &role { path: entityCode, describe: true }
        Name: &name join(", ", lastName, firstName)
        Provider ID: identifier
    Other insurance:
      each: coverages/otherCoverages
      columns:
        Pays as: { path: responsibility, describe: true }
        Policy: COB02
        Insurer: first(parties/lastName, insurer/name)
        Begins: DTP[344]03
        Ends: DTP[345]03
    Related people and addresses:
      each: [incorrectPerson, mailingAddress, employers, schools, custodialParent, 2100G]
      columns:
        Role: *role
        Name: *name
        Address: *address
