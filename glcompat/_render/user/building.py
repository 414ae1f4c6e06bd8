"""glCompileShader and glLinkProgram: have the driver build translated source inside the application's own objects."""

from __future__ import annotations

import ctypes
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from OpenGL import GL

from glcompat._driver.functions import Driver
from glcompat._driver.guest import Guest
from glcompat._errors import Unsupported
from glcompat._glsl import standalone
from glcompat._glsl.builtins import ATTRIBUTES, OF_PRIMITIVES, UNIFORMS, VERTEX_VARYINGS
from glcompat._glsl.dialect import is_native
from glcompat._glsl.geometry import geometry_source
from glcompat._glsl.linking import Joined, join
from glcompat._glsl.names import private
from glcompat._glsl.preprocessor import check_length
from glcompat._glsl.recording import recorded_ports
from glcompat._glsl.statements import translate
from glcompat._glsl.tokens import ShaderError
from glcompat._glsl.unit import Function, Unit
from glcompat._render.user import initial_values
from glcompat._render.user.linked import ALL_STAGES, STAGES, Linked
from glcompat._state.shaders import Compiled, Settings, ShaderObjects
from glcompat._state.slots import GENERIC_ATTRIBUTES


def source_of(driver: Driver, shader: int) -> bytes:
    text = ctypes.create_string_buffer(driver.ask("glGetShaderiv", shader, GL.GL_SHADER_SOURCE_LENGTH) + 1)
    driver.glGetShaderSource(shader, len(text), None, text)
    return text.value


def _set_source(driver: Driver, shader: int, source: bytes) -> None:
    driver.glShaderSource(shader, 1, ctypes.byref(ctypes.c_char_p(source)), None)


def _failing(driver: Driver) -> str:
    return f"{standalone.header(Joined('vertex', driver.is_es))}#error\n"


def _log(error: ShaderError) -> str:
    where = f"0:{error.line}(1): " if error.line else ""
    return f"{where}error: {error.message[:500].encode('ascii', 'backslashreplace').decode()}\n"


def compile_shader(driver: Driver, objects: ShaderObjects, shader: int) -> None:
    written = source_of(driver, shader)
    compiled = Compiled(driver.ask("glGetShaderiv", shader, GL.GL_SHADER_TYPE), written.decode(errors="replace"))
    objects.compiled[shader] = compiled
    objects.logs.pop(shader, None)
    try:
        check_length(compiled.source)
        if compiled.kind not in ALL_STAGES or not written or is_native(compiled.source, driver.is_es):
            return driver.glCompileShader(shader)
        compiled.unit = translate(compiled.source, ALL_STAGES[compiled.kind], driver.is_es)
        text = _alone(driver, compiled.unit)
    except ShaderError as error:
        objects.logs[shader] = _log(error)
        text = _failing(driver)
    _set_source(driver, shader, text.encode())
    driver.glCompileShader(shader)
    # Source has no effect until it is compiled, so the application can read back its own.
    _set_source(driver, shader, written)


def _alone(driver: Driver, unit: Unit) -> str:
    """One shader object as a whole shader, for the driver to find its errors."""
    shader = join([unit])
    for key, item in list(shader.items.items()):
        if isinstance(item, Function) and not item.body and f"{key} body" not in shader.items:
            # Another object may define it.
            body = "{}" if item.result.name == "void" else f"{{ {item.result} glc_any; return glc_any; }}"
            shader.items[f"{key} body"] = Function(item.name, item.result, item.parameters, item.head, body)
    if unit.stage == "geometry" or shader.uses(*OF_PRIMITIVES["fragment"]):
        shader.language = driver.has.geometry_language or shader.language
    if unit.stage == "geometry":
        return geometry_source(shader)
    if unit.stage == "fragment":
        standalone.bind_second_sources(shader, ())
    return standalone.vertex_source(shader) if unit.stage == "vertex" else standalone.fragment_source(shader)


def attached_shaders(driver: Driver, program: int) -> list[int]:
    names = (ctypes.c_uint * driver.ask("glGetProgramiv", program, GL.GL_ATTACHED_SHADERS))()
    driver.glGetAttachedShaders(program, len(names), None, names)
    return list(names)


def _as_compiled(driver: Driver, objects: ShaderObjects, shader: int) -> Compiled:
    """A toolkit may have compiled it, from C."""
    kind = driver.ask("glGetShaderiv", shader, GL.GL_SHADER_TYPE)
    return objects.compiled.get(shader) or Compiled(kind, source_of(driver, shader).decode(errors="replace"))


@contextmanager
def adopted(driver: Driver, objects: ShaderObjects, program: int) -> Iterator[None]:
    """For the time being, know a program that was linked from C, by the shaders still attached to it."""
    shaders = [_as_compiled(driver, objects, shader) for shader in attached_shaders(driver, program)]
    linked = objects.foreign.get(program)
    if linked is None or linked.shaders != shaders:
        linked = objects.foreign[program] = Linked(driver, program, shaders, translated=False)
        linked.inspect()
    objects.linked[program] = linked
    try:
        yield
    finally:
        del objects.linked[program]


def link_program(driver: Driver, objects: ShaderObjects, program: int) -> None:
    settings = objects.settings_of(program)
    names = attached_shaders(driver, program) + list(settings.overflow)
    shaders = [_as_compiled(driver, objects, name) for name in names]
    kinds = {shader.kind for shader in shaders}
    incomplete = len(kinds & STAGES.keys()) == 1 and not driver.has.programs_of_one_stage
    translated = bool(settings.overflow) or incomplete or any(shader.unit for shader in shaders)
    translated |= kinds == {GL.GL_FRAGMENT_SHADER} and not driver.is_es and not _is_separable(driver, program)
    translated |= bool(settings.second_sources) and not driver.has.output_binding
    translated |= not shaders  # it means fixed function throughout
    linked = Linked(driver, program, shaders, translated)
    linked.second_sources = frozenset(settings.second_sources)
    objects.logs.pop(program, None)
    try:
        if not all(driver.ask("glGetShaderiv", name, GL.GL_COMPILE_STATUS) for name in names):
            raise ShaderError("linking with a shader that is not compiled")
        sources = _sources(driver, linked, settings) if translated else {}
    except ShaderError as error:
        objects.logs[program] = _log(error)
        sources = {GL.GL_VERTEX_SHADER: _failing(driver)}

    if program in objects.linked and driver.integer(GL.GL_CURRENT_PROGRAM) == program:
        # After a failed link the old program draws on, but could not be put back in use after a variant.
        trial = driver.glCreateProgram()
        for name in attached_shaders(driver, program):
            driver.glAttachShader(trial, name)
        problems = _link(driver, trial, sources)
        driver.glDeleteProgram(trial)
        if problems is not None:
            objects.logs.setdefault(program, problems)
            return
    if settings.recorded:
        texts = [linked.recorded.get(name, name).encode() for name in settings.recorded]
        driver.glTransformFeedbackVaryings(
            program, len(texts), (ctypes.c_char_p * len(texts))(*texts), settings.recording_mode
        )
    if (problems := _link(driver, program, sources)) is not None:
        objects.logs.setdefault(program, problems)
        objects.linked.pop(program, None)
        return
    objects.linked[program], linked.translations = linked, sources
    linked.inspect()
    linked.self_contained |= translated and _only_records(linked)
    if translated:
        with Guest(driver) as guest:
            initial_values.bind(guest, linked)
            if not driver.has.uniform_initializers:
                initial_values.assign(guest, linked)


def _only_records(linked: Linked) -> bool:
    """A lone vertex shader for transform feedback hands fixed function nothing to shade, so any stand-in will do.

    Nor does a geometry shader that writes no built-in varying.
    """
    vertex = linked.stage("vertex")
    if vertex is None or linked.has_fragment_shader or not (linked.records_feedback or linked.has_geometry_shader):
        return False
    if any(target != GL.GL_TEXTURE_BUFFER for _, target in linked.stand_in_samplers):
        return False
    names = (*UNIFORMS, *ATTRIBUTES, *VERTEX_VARYINGS, "gl_ClipVertex")
    return not any(stage.uses(*names) for stage in linked.translated_stages())


def _link(driver: Driver, program: int, sources: dict[int, str]) -> str | None:
    """The logs, if it fails."""
    with _replacing_shaders(driver, program, sources) as replacements:
        driver.glLinkProgram(program)
        if driver.ask("glGetProgramiv", program, GL.GL_LINK_STATUS):
            return None
        failed = [name for name in replacements if not driver.ask("glGetShaderiv", name, GL.GL_COMPILE_STATUS)]
        return "".join(driver_log(driver, name, "Shader") for name in failed) or driver_log(driver, program, "Program")


def twin(driver: Driver, linked: Linked, sources: dict[int, str], before_link: Callable[[int], None]) -> int:
    """Another program with its attributes in the same places, and these sources in place of its own of those kinds."""
    program = driver.glCreateProgram()
    written = [(shader.kind, shader.source) for shader in linked.shaders if shader.kind not in sources]
    for kind, source in [*written, *sources.items()]:
        _attach_new(driver, program, kind, source)
    for name, location in linked.locations.items():
        is_renamed = sources and not linked.translated
        driver.glBindAttribLocation(program, location, (private(name) if is_renamed else name).encode())
    before_link(program)
    if (problems := _link(driver, program, {})) is not None:
        driver.glDeleteProgram(program)
        raise Unsupported(f"the output of program {linked.name} cannot be recorded: {problems}")
    return program


def _attach_new(driver: Driver, program: int, kind: int, source: str) -> int:
    """The shader lasts as long as it is attached."""
    shader = driver.glCreateShader(kind)
    _set_source(driver, shader, source.encode())
    driver.glCompileShader(shader)
    driver.glAttachShader(program, shader)
    driver.glDeleteShader(shader)
    return shader


def driver_log(driver: Driver, name: int, kind: str) -> str:
    text = ctypes.create_string_buffer(driver.ask(f"glGet{kind}iv", name, GL.GL_INFO_LOG_LENGTH) + 1)
    getattr(driver, f"glGet{kind}InfoLog")(name, len(text), None, text)
    return text.value.decode(errors="replace")


def _is_separable(driver: Driver, program: int) -> bool:
    return driver.has.separable_programs and bool(driver.ask("glGetProgramiv", program, GL.GL_PROGRAM_SEPARABLE))


def _sources(driver: Driver, linked: Linked, settings: Settings) -> dict[int, str]:
    vertex, geometry, fragment = linked.stage("vertex"), linked.translated_geometry, linked.stage("fragment")
    whole = linked.has_other_stages and geometry is None
    for shader in linked.translated_stages():
        if not shader.has_main:
            raise ShaderError(f"{shader.stage} shader lacks `main'")
    if geometry is not None and vertex is None:
        raise ShaderError("a geometry shader must be linked with a vertex shader")
    sources = {kind: standalone.stand_in(stage, driver.is_es, linked.language) for kind, stage in STAGES.items()}
    written = [it for it in linked.shaders if it.kind == GL.GL_GEOMETRY_SHADER]
    if geometry is None and any(it.unit for it in written):
        if len(written) > 1:
            raise ShaderError("beside tessellation or vertex streams, a geometry shader must be of the core profile")
        sources[GL.GL_GEOMETRY_SHADER] = written[0].source  # its object holds a translation
    if vertex is not None:
        recorded = {} if whole else recorded_ports(geometry or vertex, settings.recorded)
        linked.recorded = {name: port.name for name, port in recorded.items()}
        sources[GL.GL_VERTEX_SHADER] = standalone.vertex_source(vertex, geometry or fragment, whole, recorded.values())
        if geometry is not None:
            sources[GL.GL_GEOMETRY_SHADER] = geometry_source(geometry, vertex, fragment, recorded.values())
        _place_built_in_attributes(driver, linked.name, vertex, settings)
    if fragment is not None:
        sources[GL.GL_FRAGMENT_SHADER] = standalone.fragment_source(fragment, settings.outputs, bool(vertex), whole)
    return sources


def _place_built_in_attributes(driver: Driver, program: int, vertex: Joined, settings: Settings) -> None:
    """gl_Vertex is attribute 0. The others keep out of the way, so the program's own get their usual locations."""
    taken = set()
    for variable in vertex.variables("in"):
        first = variable.layout.get("location", settings.attributes.get(variable.name))
        taken |= set() if first is None else set(range(first, first + len(vertex.ports(variable))))
    free = sorted(set(range(GENERIC_ATTRIBUTES)) - taken)
    for name in filter(vertex.uses, ATTRIBUTES):
        if free:
            place = free.pop(0 if name == "gl_Vertex" and free[0] == 0 else -1)
            driver.glBindAttribLocation(program, place, private(name).encode())


@contextmanager
def _replacing_shaders(driver: Driver, program: int, sources: dict[int, str]) -> Iterator[list[int]]:
    """Attach these, for the time being, in place of the application's shaders of the same kinds."""
    if not sources:
        yield []
        return
    originals, kinds = attached_shaders(driver, program), {*STAGES, *sources}
    originals = [name for name in originals if driver.ask("glGetShaderiv", name, GL.GL_SHADER_TYPE) in kinds]
    # A shader that has been deleted lasts only while it is attached to something.
    holder = driver.glCreateProgram()
    _move(driver, originals, program, holder)
    replacements = [_attach_new(driver, program, kind, source) for kind, source in sources.items()]
    try:
        yield replacements
    finally:
        for shader in replacements:
            driver.glDetachShader(program, shader)
        _move(driver, originals, holder, program)
        driver.glDeleteProgram(holder)


def _move(driver: Driver, shaders: list[int], old: int, new: int) -> None:
    for shader in shaders:
        driver.glAttachShader(new, shader)
        driver.glDetachShader(old, shader)
