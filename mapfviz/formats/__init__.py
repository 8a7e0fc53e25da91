"""One module for each file format. `reading` recognises them, and `writing` chooses among them."""
