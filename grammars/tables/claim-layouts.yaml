# The ways of putting claims and their lines into files, which remittances and claims share.

- name: claim-line-separate-files
  aliases: [two-files, default]
  transactionTypes: &claims ["835", 837P, 837I, 837D]
  listSchemas:
    - { names: [Main], repeatFields: &ids [Id, PatientControlNumber, PayerControlNumber], excelSheetName: Claims }
    - { names: [Lines, Transactions, ProviderAdjustments], output: true }

- name: claim-lines-only
  transactionTypes: *claims
  baseName: two-files
  listSchemas:
    - { names: [Transactions, ProviderAdjustments], output: false }

- name: lines-with-header-repeat-first-row
  aliases: [single-file, lines-with-header-repeat-first-row-only]
  transactionTypes: *claims
  listSchemas:
    - { names: [Main], output: false, repeatEachRow: *ids }

- name: lines-with-header-repeat-each-row
  aliases: [lines-with-header-repeat-each-row-only]
  transactionTypes: *claims
  listSchemas:
    - { names: [Main], output: false, repeatEachRow: ["*"] }

- name: lines-only
  transactionTypes: *claims
  listSchemas:
    - { names: [Main], output: false, repeatFields: *ids }

- name: header-only
  transactionTypes: *claims
  listSchemas:
    - { names: [Lines], output: false }
