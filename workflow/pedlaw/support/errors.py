"""The errors that bad input raises. Catch the narrowest that fits, so that no other is hidden."""


class PedlawError(ValueError):
    """Bad input or settings. The message is one line that names the file and the cause."""


class LoadTrajectoryError(PedlawError):
    """A file cannot be read as trajectories."""


class EmptySelectionError(PedlawError):
    """A choice of rows, times or places, such as `where`, leaves nobody."""


class InsufficientDataError(PedlawError):
    """The trajectories are sound, but too few or too short for what was asked."""


class SimulationError(PedlawError):
    """A model broke down during a run."""


class MissingPackageError(PedlawError):
    """An optional package is not installed. This is never a result about a model."""
