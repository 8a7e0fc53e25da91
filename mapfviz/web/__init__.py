"""The Streamlit app. `shell` frames every page; `text` and `widgets` serve all of it.

Imports every package but `cli`.
"""
