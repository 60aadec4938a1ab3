import sys

from symsos.cli.main import main

sys.exit(main())
