"""usage: test_plugin.py PLUGIN.zip TOOL SAMPLES [TEST...]    (writes into the working folder)"""
import os
import sys
import unittest

import support  # noqa: F401 It starts QGIS, which must come first.

MODULES = ["test_installing", "test_settings", "test_layouts", "test_pages", "test_edges", "test_fitting", "test_corrections", "test_safety"]

if __name__ == "__main__":
    outcome = unittest.main(module=None, argv=[sys.argv[0], *(sys.argv[4:] or MODULES)], exit=False).result
    sys.stdout.flush()
    os._exit(0 if outcome.wasSuccessful() else 1)  # QGIS may crash while Python tears it down.
