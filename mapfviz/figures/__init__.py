"""Pictures and exports of problems and plans."""
