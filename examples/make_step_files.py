"""Writes the STEP files that the example model files name, into the working folder."""

import cadquery as cq

outline = [(0, 0), (100, 0), (100, 12), (12, 12), (12, 60), (0, 60)]
bracket = cq.Workplane("XZ").polyline(outline).close().extrude(-50)
bracket = bracket.edges(cq.NearestToPointSelector((12, 25, 12))).fillet(8)
bracket = bracket.cut(cq.Workplane().center(80, 25).circle(6).extrude(12))
bracket.val().exportStep("bracket.step")

layers = [cq.Solid.makeBox(30, 30, 2, (-15, -15, z)) for z in (0, 2)]
cq.Compound.makeCompound(layers).exportStep("bimetal.step")

outline = [(0, 0), (60, 0), (60, 8), (8, 8), (8, 70), (0, 70)]
angle = cq.Workplane("XZ").polyline(outline).close().extrude(25, both=True)
angle = angle.edges(cq.NearestToPointSelector((8, 0, 8))).fillet(5)
angle = angle.cut(cq.Workplane("YZ").pushPoints([(-13, 45), (13, 45)]).circle(4.5).extrude(8))
angle.val().exportStep("bolted_bracket.step")
