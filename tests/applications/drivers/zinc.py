"""Zinc, for finite elements, in its Qt widget: a coloured surface, tubes, glyphs and labels, from C++ through GLEW."""

TOOLKIT = "PySide6"
PACKAGES = [
    *("cmlibs.zinc==4.2.1", "cmlibs.widgets==0.9.3", "cmlibs.utils==0.11.0", "cmlibs.maths==0.7.1"),
    *("PySide6-Essentials==6.8.3", "shiboken6==6.8.3"),
]


def start(folder, label_offset=0):
    from cmlibs.utils.zinc.field import create_field_coordinates
    from cmlibs.utils.zinc.finiteelement import create_cube_element
    from cmlibs.widgets.sceneviewerwidget import SceneviewerWidget
    from cmlibs.zinc.context import Context
    from PySide6.QtWidgets import QApplication

    application, context = QApplication([]), Context("cube")
    context.getGlyphmodule().defineStandardGlyphs()
    context.getMaterialmodule().defineStandardMaterials()
    fields, scene = context.getDefaultRegion().getFieldmodule(), context.getDefaultRegion().getScene()
    coordinates = create_field_coordinates(fields)
    corners = [[x, y, z] for z in (0, 1) for y in (0, 1) for x in (0, 1)]
    create_cube_element(fields.findMeshByDimension(3), coordinates, corners)
    fields.defineAllFaces()
    surfaces, lines, points = scene.createGraphicsSurfaces(), scene.createGraphicsLines(), scene.createGraphicsPoints()
    for graphics in (surfaces, lines, points):
        graphics.setCoordinateField(coordinates)
    surfaces.setDataField(coordinates)
    surfaces.setSpectrum(context.getSpectrummodule().getDefaultSpectrum())
    tubes, marks = lines.getGraphicslineattributes(), points.getGraphicspointattributes()
    tubes.setShapeType(tubes.SHAPE_TYPE_CIRCLE_EXTRUSION)
    tubes.setBaseSize(0.05)
    points.setFieldDomainType(coordinates.DOMAIN_TYPE_NODES)
    marks.setGlyph(context.getGlyphmodule().findGlyphByName("sphere"))
    marks.setBaseSize(0.15)
    marks.setLabelField(coordinates)
    marks.setLabelOffset([0, 0, label_offset])
    view = SceneviewerWidget()
    view.setContext(context)
    view.graphicsInitialized.connect(view.viewAll)
    view.setWindowTitle("Zinc")
    view.show()
    application.exec()


def start_control(folder):
    """Labels lie in the front face."""
    start(folder, label_offset=0.1)


def drive(user):
    user.window("Zinc", size=(480, 400))
    user.look("opened")
    user.drag((240, 200), (312, 248), timed=True)
    user.look("turned")
