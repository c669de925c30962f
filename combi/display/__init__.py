"""Pictures of configurations, moves, orbits and graphs: as terminal text, SVG and TikZ."""
