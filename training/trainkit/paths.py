"""Where the trainers find the TypeScript that makes their data. `npm run build` compiles it."""

from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
# The product.
DIST = REPOSITORY / "dist"
# The data makers.
BUILD = REPOSITORY / "build"
