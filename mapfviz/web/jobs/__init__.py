"""The server's queue of workers, and a session's jobs in it.

Of `web`, it imports `text` alone.
"""
