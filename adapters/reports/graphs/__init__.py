"""A plot as SVG: `printed` at the standard's scales on paper, or `fitted` to a box on a screen."""

from .fitting import Printed, fitted, printed

__all__ = ["Printed", "fitted", "printed"]
