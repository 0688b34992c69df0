if match:
    pass
