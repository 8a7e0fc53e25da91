"""The script for `streamlit run app.py [-- FILE...]`."""

from mapfviz.web.shell import main

main()
