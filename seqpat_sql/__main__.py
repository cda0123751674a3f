import sys

from seqpat_sql._cli import main

sys.exit(main())
