"""The extensions that a program is told of. A driver has others, whose calls or constants would bypass glcompat."""

from __future__ import annotations

from OpenGL import GL

from glcompat._api.commands import command
from glcompat._api.kinds import INT
from glcompat._api.queries import COMPUTED
from glcompat._context.context import Context
from glcompat._errors import INVALID_OPERATION, INVALID_VALUE, require

PROVIDED = """
APPLE_packed_pixels ARB_color_buffer_float ARB_copy_buffer ARB_depth_texture ARB_draw_buffers ARB_draw_instanced
ARB_fragment_shader ARB_framebuffer_object ARB_half_float_pixel ARB_half_float_vertex ARB_instanced_arrays
ARB_map_buffer_range ARB_multisample ARB_multitexture ARB_occlusion_query2 ARB_pixel_buffer_object ARB_point_parameters
ARB_point_sprite ARB_provoking_vertex ARB_shader_objects ARB_shader_texture_lod ARB_shading_language_100 ARB_shadow
ARB_sync ARB_texture_border_clamp ARB_texture_buffer_object ARB_texture_compression ARB_texture_cube_map
ARB_texture_env_add ARB_texture_env_combine ARB_texture_env_crossbar ARB_texture_env_dot3 ARB_texture_float
ARB_texture_mirrored_repeat ARB_texture_non_power_of_two ARB_texture_rectangle ARB_texture_rg ARB_texture_storage
ARB_texture_swizzle ARB_transpose_matrix ARB_vertex_array_bgra ARB_vertex_array_object ARB_vertex_buffer_object
ARB_vertex_shader ARB_window_pos ATI_texture_float EXT_abgr EXT_bgra EXT_blend_color EXT_blend_equation_separate
EXT_blend_func_separate EXT_blend_minmax EXT_blend_subtract EXT_compiled_vertex_array EXT_copy_texture
EXT_draw_instanced EXT_draw_range_elements EXT_fog_coord EXT_framebuffer_blit EXT_framebuffer_multisample
EXT_framebuffer_object EXT_multi_draw_arrays EXT_packed_depth_stencil EXT_packed_pixels EXT_pixel_buffer_object
EXT_point_parameters EXT_provoking_vertex EXT_rescale_normal EXT_secondary_color EXT_separate_specular_color
EXT_shadow_funcs EXT_stencil_wrap EXT_subtexture EXT_texture EXT_texture3D EXT_texture_cube_map EXT_texture_edge_clamp
EXT_texture_env_add EXT_texture_env_combine EXT_texture_lod_bias EXT_texture_object EXT_texture_rectangle
EXT_texture_swizzle EXT_vertex_array_bgra IBM_texture_mirrored_repeat NV_blend_square NV_packed_depth_stencil
NV_texgen_reflection NV_texture_rectangle SGIS_generate_mipmap SGIS_texture_border_clamp SGIS_texture_edge_clamp
SGIS_texture_lod
"""
"""Whatever the driver lists."""
FORWARDED = """
EXT_debug_label EXT_polygon_offset_clamp EXT_shader_framebuffer_fetch EXT_shader_integer_mix
EXT_texture_compression_dxt1 EXT_texture_compression_s3tc EXT_texture_filter_anisotropic EXT_texture_sRGB_decode
EXT_texture_shadow_lod KHR_blend_equation_advanced KHR_debug KHR_parallel_shader_compile
KHR_texture_compression_astc_ldr NV_conditional_render
"""
"""If the driver lists them."""
PART_OF_ES = """
ARB_ES2_compatibility ARB_ES3_compatibility ARB_depth_buffer_float ARB_explicit_attrib_location ARB_internalformat_query
ARB_sampler_objects
"""
"""The same, but every ES 3.0 has these and lists none. PyOpenGL refuses some of their functions unless it is told."""
FORWARDED_ON_DESKTOP = """
AMD_conservative_depth AMD_draw_buffers_blend AMD_shader_stencil_export AMD_shader_trinary_minmax
AMD_vertex_shader_layer AMD_vertex_shader_viewport_index ARB_ES3_1_compatibility ARB_ES3_2_compatibility
ARB_arrays_of_arrays ARB_base_instance ARB_blend_func_extended ARB_buffer_storage ARB_clear_buffer_object
ARB_clear_texture ARB_clip_control ARB_compute_shader ARB_conservative_depth ARB_copy_image ARB_cull_distance
ARB_debug_output ARB_depth_clamp ARB_derivative_control ARB_direct_state_access ARB_draw_buffers_blend
ARB_draw_elements_base_vertex ARB_draw_indirect ARB_enhanced_layouts ARB_explicit_uniform_location
ARB_fragment_coord_conventions ARB_fragment_layer_viewport ARB_framebuffer_no_attachments ARB_framebuffer_sRGB
ARB_get_program_binary ARB_get_texture_sub_image ARB_gl_spirv ARB_gpu_shader5 ARB_gpu_shader_fp64 ARB_gpu_shader_int64
ARB_internalformat_query2 ARB_invalidate_subdata ARB_map_buffer_alignment ARB_multi_bind ARB_multi_draw_indirect
ARB_parallel_shader_compile ARB_pipeline_statistics_query ARB_polygon_offset_clamp ARB_program_interface_query
ARB_query_buffer_object ARB_sample_shading ARB_seamless_cube_map ARB_separate_shader_objects ARB_shader_atomic_counters
ARB_shader_ballot ARB_shader_bit_encoding ARB_shader_clock ARB_shader_draw_parameters ARB_shader_group_vote
ARB_shader_image_load_store ARB_shader_image_size ARB_shader_precision ARB_shader_stencil_export
ARB_shader_storage_buffer_object ARB_shader_subroutine ARB_shader_texture_image_samples ARB_shader_viewport_layer_array
ARB_shading_language_420pack ARB_shading_language_packing ARB_stencil_texturing ARB_tessellation_shader
ARB_texture_barrier ARB_texture_buffer_range ARB_texture_compression_bptc ARB_texture_compression_rgtc
ARB_texture_cube_map_array ARB_texture_filter_anisotropic ARB_texture_gather ARB_texture_mirror_clamp_to_edge
ARB_texture_multisample ARB_texture_query_levels ARB_texture_query_lod ARB_texture_stencil8
ARB_texture_storage_multisample ARB_texture_view ARB_timer_query ARB_transform_feedback2 ARB_transform_feedback3
ARB_transform_feedback_instanced ARB_uniform_buffer_object ARB_vertex_attrib_binding ARB_viewport_array
ATI_texture_mirror_once EXT_draw_buffers2 EXT_framebuffer_sRGB EXT_packed_float EXT_texture_array
EXT_texture_compression_rgtc EXT_texture_mirror_clamp EXT_texture_sRGB EXT_texture_shared_exponent EXT_timer_query
EXT_transform_feedback KHR_robustness NV_depth_clamp NV_texture_barrier
"""
"""If a desktop driver lists them: ES gives a few of these names a narrower meaning."""

_LOCK_FIRST, _LOCK_COUNT = 0x81A8, 0x81A9


class _Listed(list[bytes]):
    pass


def extensions(gl: Context) -> list[bytes]:
    listed, driver = gl.parts[_Listed], gl.driver
    if not listed:
        allowed = FORWARDED + (FORWARDED_ON_DESKTOP if driver.has.desktop_formats else "")
        names = PROVIDED.split() + [name for name in allowed.split() if f"GL_{name}" in driver.extensions]
        names += [name for name in PART_OF_ES.split() if driver.is_es or f"GL_{name}" in driver.extensions]
        names += ["ARB_occlusion_query"] if driver.has.sample_counts else []
        listed += sorted(f"GL_{name}".encode() for name in names)
    return listed


COMPUTED[GL.GL_NUM_EXTENSIONS] = lambda gl: len(extensions(gl))


class _Lock:
    """EXT_compiled_vertex_array's promise that the arrays will not change. It is only a hint."""

    first = count = 0


@command(INT, INT, listed=False)
def glLockArraysEXT(gl: Context, first: int, count: int) -> None:
    lock = gl.parts[_Lock]
    require(first >= 0 and count > 0, INVALID_VALUE)
    require(not lock.count, INVALID_OPERATION)
    lock.first, lock.count = first, count


@command(listed=False)
def glUnlockArraysEXT(gl: Context) -> None:
    require(gl.parts.pop(_Lock, _Lock).count, INVALID_OPERATION)


COMPUTED[_LOCK_FIRST] = lambda gl: gl.parts[_Lock].first
COMPUTED[_LOCK_COUNT] = lambda gl: gl.parts[_Lock].count
