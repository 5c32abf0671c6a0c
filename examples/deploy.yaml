# The bookshop's deployment. Edited by hand, and by edit-config.ts.
name: bookshop

services:
  # Faces the customers.
  web:
    image: 'bookshop/web:2.4' # 2.5 breaks the basket
    replicas: 2 # one for each zone
    ports: [8080]
    health: { kind: http, path: /ready }

  # Sends receipts. One is enough.
  mailer:
    image: 'bookshop/mailer:1.1'
    health: { kind: command, run: mailer ping }
