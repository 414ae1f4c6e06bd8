"""What a driver can do, and which workarounds it needs. Code asks here by name, not which API the driver speaks."""

from __future__ import annotations


class Abilities:
    """A context's `driver.has`. Each name that is false has a workaround or a refusal where it is asked."""

    def __init__(self, is_es: bool, version: tuple[int, ...], extensions: frozenset[str]) -> None:
        desktop = not is_es

        def offers(*names: str) -> bool:
            return any(f"GL_{name}" in extensions for name in names)

        # Drawing
        self.logic_op = desktop
        self.framebuffer_fetch = offers("EXT_shader_framebuffer_fetch")
        self.alpha_to_one = desktop
        self.multisample_switch = desktop
        self.point_size_switch = desktop
        """Without it there is no glPointSize, and gl_PointSize always counts."""
        self.provoking_vertex = desktop
        self.chosen_restart_index = desktop
        self.fixed_restart_index = is_es or version >= (4, 3)
        self.default_vertex_array = is_es
        self.desktop_attributes = desktop
        """Arrays of doubles, and in BGRA order."""
        self.sample_counts = desktop
        """Occlusion queries that count, rather than say whether any sample passed."""

        # Framebuffers
        self.front_buffer = desktop
        """A window's buffers can be named and asked about. Otherwise it has GL_BACK alone."""
        self.single_draw_buffer = desktop
        """glDrawBuffer, and any attachment for any output."""
        self.bit_queries = is_es
        """GL_RED_BITS and its kin."""
        self.converting_blits = desktop
        """A multisampled buffer can be resolved into another format."""
        self.layered_attachments = desktop or version >= (3, 2)
        self.converting_reads = desktop
        """glReadPixels gives any format and type, depth and stencil included."""
        self.depth_reads = desktop or offers("NV_read_depth")

        # Textures
        self.desktop_targets = desktop
        """1D, rectangle and proxy targets, and glFramebufferTexture1D and 3D."""
        self.buffer_textures = desktop
        self.es_buffer_textures = is_es and (version >= (3, 2) or offers("EXT_texture_buffer"))
        """Only shaders written for a later ES can read these, and translation gives ES 300."""
        self.desktop_formats = desktop
        """Unsized and rare internal formats. Otherwise there are few, but they include luminance and alpha."""
        self.norm16_formats = desktop or offers("EXT_texture_norm16")
        self.converting_uploads = desktop
        """Uploads and copies need not be in the texture's own format."""
        self.texture_reads = desktop
        self.level_queries = desktop or version >= (3, 1)
        self.border_clamp = (
            desktop or version >= (3, 2) or offers(*(f"{it}_texture_border_clamp" for it in ("OES", "EXT", "NV")))
        )
        self.seamless_switch = desktop
        """Without it cube maps are always filtered across their seams."""
        self.lod_bias = desktop
        self.depth_filtering = desktop
        """A depth texture may be filtered without a comparison."""
        self.mipmaps_of_nothing = desktop
        """glGenerateMipmap lets a texture with no image pass."""
        self.desktop_pixel_store = desktop
        """Byte and bit order, and packing of volumes."""

        # Shaders
        self.several_shaders_per_stage = desktop
        self.programs_of_one_stage = desktop or version >= (3, 1)
        self.separable_programs = version >= (4, 1) or offers("ARB_separate_shader_objects")
        vendors = [it for it in ("EXT", "OES") if is_es and version == (3, 1) and offers(f"{it}_geometry_shader")]
        self.geometry_extension = vendors[0] if vendors else ""
        """The suffix of the extension, if geometry shaders and layered attachments come from one."""
        self.geometry_shaders = desktop or version >= (3, 2) or bool(vendors)
        self.geometry_language = ""
        """On ES, how every stage of a program with a geometry shader goes on after #version."""
        if vendors:
            self.geometry_language = f"310 es\n#extension GL_{vendors[0]}_geometry_shader : enable"
        elif is_es and self.geometry_shaders:
            self.geometry_language = "320 es"
        self.uniform_initializers = desktop
        self.output_binding = desktop
        """glBindFragDataLocation."""
        self.dual_source = desktop or offers("EXT_blend_func_extended")

        # Other calls
        self.profiles = desktop
        self.context_flags = desktop or version >= (3, 2)
        self.doubles = desktop
        self.buffer_reads = desktop
        self.debug_output = offers("KHR_debug")
