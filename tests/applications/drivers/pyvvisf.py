"""pyvvisf, which plays the Interactive Shader Format: two passes into a file, then a shader in a window."""

TOOLKIT = "glfw"
PACKAGES = [
    *("pyvvisf==0.9.0", "json5==0.10.0", "pydantic==2.9.2", "pydantic-core==2.23.4", "annotated-types==0.7.0"),
    "typing-extensions==4.12.2",
]
FRAME_ENDS_WITH = "glfw.swap_buffers"

PASSES = """/*{"ISFVSN": "2", "INPUTS": [{"NAME": "tint", "TYPE": "color", "DEFAULT": [1, 0.6, 0.2, 1]}],
"PASSES": [{"TARGET": "rings"}, {}]}*/
void main() {
    vec2 at = gl_FragCoord.xy / RENDERSIZE;
    if (PASSINDEX == 0) gl_FragColor = vec4(vec3(0.5 + 0.5 * sin(40.0 * length(at - 0.5))), 1.0);
    else gl_FragColor = tint * texture2D(rings, at + 0.05 * sin(9.0 * at.yx));
}"""
PLASMA = """/*{"ISFVSN": "2", "INPUTS": [{"NAME": "scale", "TYPE": "float", "DEFAULT": 9}]}*/
void main() {
    vec2 at = scale * gl_FragCoord.xy / RENDERSIZE;
    gl_FragColor = vec4(0.5 + 0.5 * sin(vec3(0, 2, 4) + sin(at.x + TIME) + cos(at.y - TIME) + length(at)), 1.0);
}"""


def start(folder):
    from pyvvisf import ISFRenderer

    with ISFRenderer(PASSES) as renderer:
        renderer.render(256, 256).to_pil_image().save("export.png")
    ISFRenderer(PLASMA).render_to_window(480, 360, title="Plasma")


def drive(user):
    user.window("Plasma")
    user.open("export.png")
    user.look("opened")
    user.play(12, timed=True)
    user.look("later")
