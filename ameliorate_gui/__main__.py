import sys

from ameliorate_gui.app import main

sys.exit(main())
