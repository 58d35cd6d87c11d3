"""Time points and outcomes: which result counts where, and the figures that follow."""
