"""What the lessons are made with: demonstrations, the game, and exercises that mark themselves."""

from ..widgets.game import Game
from . import demos
from .exercises import check
from .plain import plain_lp

__all__ = ["Game", "check", "demos", "plain_lp"]
