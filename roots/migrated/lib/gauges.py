"""Reads tide gauges."""


def level():
    """The level of the water, as :cite:t:`g-holt11` define it.

    .. bibliography::
       :keyprefix: g-
       :labelprefix: G
    """


def silt():
    """The depth of the silt :footcite:p:`oz15`.

    .. footbibliography::
    """
