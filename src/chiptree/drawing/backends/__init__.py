"""The forms of a figure. SVG, TikZ and Matplotlib paint one scene; text and DOT need no positions."""
