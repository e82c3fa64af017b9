"""Pages for people: the terminal, LaTeX and notebooks.

``sections`` decides what a page says, as the ``elements`` that ``terminal``, ``latex`` and
``notebook`` then draw. Formulas are spelled on the way, by a ``Display`` for the medium.
"""
