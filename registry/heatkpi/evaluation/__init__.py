"""An evaluation with its files: from inputs of any sort to tables and plots."""
