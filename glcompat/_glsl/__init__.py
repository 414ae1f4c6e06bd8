"""Translates the program's own GLSL, of any version, into GLSL 330 core or ES 300. Nothing here calls the driver.

Source flows through `preprocessor`, then one typed pass (`expressions`, `statements`, `declarations`) that writes
modern text as it parses and gives a `Unit`. `linking` joins the units of one stage.
"""
