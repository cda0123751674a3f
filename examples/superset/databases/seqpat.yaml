# Put in your own role, host and database. Keep the ten Xs: they make Superset ask for the password.
database_name: seqpat
sqlalchemy_uri: postgresql+psycopg2://analyst:XXXXXXXXXX@localhost:5432/app
expose_in_sqllab: true
allow_dml: false
allow_file_upload: false
extra: {}
uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
