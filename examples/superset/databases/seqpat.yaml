# This is the port of `seqpat db listen`. For your own server, put in your role, host and database.
# Keep the ten Xs: they make Superset ask for the password.
database_name: seqpat
sqlalchemy_uri: postgresql+psycopg2://seqpat_reader:XXXXXXXXXX@127.0.0.1:15432/postgres
expose_in_sqllab: true
allow_dml: false
allow_file_upload: false
extra: {}
uuid: 9b4e3e1a-24db-53cd-b3e0-e442656db60a
version: 1.0.0
