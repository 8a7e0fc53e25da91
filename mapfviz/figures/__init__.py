"""Pictures and exports of problems and plans. `exports` lists them, and `bundle` packs the frontend.

Imports `formats`, `solver` and `model`, and never Streamlit.
"""
