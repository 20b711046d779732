"""Tests against the field's programs for strain: GWpy, pygwb, LALSuite, gwframe, gwosc and the schedulers."""

import sys
from pathlib import Path

from astropy.utils import data, iers

sys.path.insert(0, str(Path(__file__).parents[1]))
from peers.conftest import shared, skyhum

__all__ = ["shared", "skyhum"]

# Tests talk only to loopback.
data.conf.allow_internet = False
iers.conf.auto_download = False
