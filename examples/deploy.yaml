name: bookshop
services:
  web:
    image: bookshop/web:2.4
    ports: [8080]
    health: { kind: http, path: /ready }
  mailer:
    image: bookshop/mailer:1.1
    health: { kind: command, run: mailer ping }
