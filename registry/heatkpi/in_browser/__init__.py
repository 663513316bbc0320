"""The part of the workbench that runs in the browser's workers. It also runs without one."""
