"""`python -m mapfviz`."""

import sys

from mapfviz.cli.main import main

sys.exit(main())
