"""Where the lessons run: JupyterLab, the projector's server, and Binder."""
