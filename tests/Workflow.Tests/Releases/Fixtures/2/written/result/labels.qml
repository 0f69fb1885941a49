<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<!-- Shows the labels where MapLabel put them. Sizes are in map units, so the type grows and shrinks with the map. -->
<qgis version="3.22.0" styleCategories="Symbology|Labeling" labelsEnabled="1">
  <!-- The symbol draws leader lines, and no footprint but a shield's. -->
  <renderer-v2 type="singleSymbol">
    <symbols>
      <symbol name="0" type="fill">
        <layer class="SimpleFill" enabled="1">
          <prop k="outline_color" v="90,86,80,255"/><prop k="outline_width" v="0.15"/>
          <data_defined_properties>
            <Option type="Map">
              <Option name="type" type="QString" value="collection"/>
              <Option name="properties" type="Map">
                <Option name="enabled" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="attribute('shield_color') IS NOT NULL"/>
                </Option>
                <Option name="fillColor" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="left(attribute('shield_color'), 7)"/>
                </Option>
              </Option>
            </Option>
          </data_defined_properties>
        </layer>
        <layer class="GeometryGenerator" enabled="1">
          <prop k="SymbolType" v="Line"/>
          <prop k="geometryModifier"
                v="with_variable('ends', attribute('leader'),
                   if(@ends IS NULL, NULL, make_line(make_point(@ends[0], @ends[1]), make_point(@ends[2], @ends[3]))))"/>
          <symbol name="@0@0" type="line">
            <layer class="SimpleLine" enabled="1"><prop k="line_color" v="90,86,80,255"/><prop k="line_width" v="0.18"/></layer>
          </symbol>
        </layer>
      </symbol>
    </symbols>
  </renderer-v2>
  <labeling type="rule-based">
    <rules key="labels">
      <rule key="straight" description="Straight labels" filter="NOT (coalesce(num_geometries($geometry), 1) > 1 AND NOT regexp_match(text, '[\\x{0590}-\\x{08FF}]'))">
        <settings>
<text-style isExpression="1" fieldName="coalesce(array_to_string(attribute('lines'), char(10)), text)" fontFamily="Noto Sans"
            fontSize="12" fontSizeUnit="MapUnit" fontKerning="1" textColor="0,0,0,255" textOpacity="1" multilineHeight="1" allowHtml="0">
  <text-buffer bufferDraw="1" bufferSize="1" bufferSizeUnits="MapUnit" bufferColor="255,255,255,255" bufferOpacity="1" bufferJoinStyle="128"/>
</text-style>
<text-format multilineAlign="1" wrapChar="" autoWrapLength="0"/>
<rendering drawLabels="1" displayAll="1" obstacle="0" upsidedownLabels="2" labelPerPart="0" scaleVisibility="0" fontLimitPixelSize="0"/>

          <placement placement="1" layerType="PolygonGeometry" preserveRotation="1" overlapHandling="AllowOverlapAtNoCost" allowDegraded="1"/>
          <dd_properties>
            <Option type="Map">
              <Option name="type" type="QString" value="collection"/>
              <Option name="properties" type="Map">
<Option name="Size" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="font_size * coalesce(length(transform(make_line(make_point(x, y), make_point(x + 0.0009710633896909984, y)), @layer_crs, @map_crs)), 0.0009710633896909984)"/>
</Option>
<Option name="Family" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="font"/>
</Option>
<Option name="Bold" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="coalesce(attribute('bold'), false)"/>
</Option>
<Option name="Italic" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="coalesce(attribute('italic'), false)"/>
</Option>
<Option name="Color" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="left(color, 7)"/>
</Option>
<Option name="FontOpacity" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="with_variable('digits', substr(color || 'ff', 8, 2), color_part('#' || @digits || '0000', 'red') / 2.55)"/>
</Option>
<Option name="FontLetterSpacing" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="coalesce(attribute('letter_spacing'), 0) * coalesce(length(transform(make_line(make_point(x, y), make_point(x + 0.0009710633896909984, y)), @layer_crs, @map_crs)), 0.0009710633896909984)"/>
</Option>
<!-- The width of a pen, half of which lies under the letters. -->
<Option name="BufferSize" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="2 * coalesce(attribute('halo_width'), 1.5) * coalesce(length(transform(make_line(make_point(x, y), make_point(x + 0.0009710633896909984, y)), @layer_crs, @map_crs)), 0.0009710633896909984)"/>
</Option>
<Option name="BufferColor" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="left(coalesce(attribute('halo_color'), '#ffffffd9'), 7)"/>
</Option>
<Option name="BufferOpacity" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="with_variable('digits', substr(coalesce(attribute('halo_color'), '#ffffffd9') || 'ff', 8, 2), color_part('#' || @digits || '0000', 'red') / 2.55)"/>
</Option>

                <Option name="PositionX" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="x + coalesce(attribute('letter_spacing'), 0) / 2 * 0.0009710633896909984 * cos(radians(angle))"/>
                </Option>
                <Option name="PositionY" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="y + coalesce(attribute('letter_spacing'), 0) / 2 * 0.0009710633896909984 * sin(radians(angle)) * cos(radians(y))"/>
                </Option>
                <Option name="Hali" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="'Center'"/>
                </Option>
                <Option name="Vali" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="'Half'"/>
                </Option>
                <Option name="LabelRotation" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="-angle"/>
                </Option>
                <Option name="MultiLineAlignment" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="coalesce(attribute('align'), 'center')"/>
                </Option>
                <Option name="MultiLineHeight" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="coalesce(attribute('line_height') / font_size / 1.362, 1)"/>
                </Option>
              </Option>
            </Option>
          </dd_properties>
        </settings>
      </rule>
      <rule key="curved" description="Curved labels" filter="coalesce(num_geometries($geometry), 1) > 1 AND NOT regexp_match(text, '[\\x{0590}-\\x{08FF}]')">
        <settings>
<text-style isExpression="1" fieldName="coalesce(array_to_string(attribute('lines'), char(10)), text)" fontFamily="Noto Sans"
            fontSize="12" fontSizeUnit="MapUnit" fontKerning="1" textColor="0,0,0,255" textOpacity="1" multilineHeight="1" allowHtml="0">
  <text-buffer bufferDraw="1" bufferSize="1" bufferSizeUnits="MapUnit" bufferColor="255,255,255,255" bufferOpacity="1" bufferJoinStyle="128"/>
</text-style>
<text-format multilineAlign="1" wrapChar="" autoWrapLength="0"/>
<rendering drawLabels="1" displayAll="1" obstacle="0" upsidedownLabels="2" labelPerPart="0" scaleVisibility="0" fontLimitPixelSize="0"/>

          <placement placement="3" placementFlags="1" layerType="PolygonGeometry" overlapHandling="AllowOverlapAtNoCost" allowDegraded="1"
                     maxCurvedCharAngleIn="60" maxCurvedCharAngleOut="-60" lineAnchorPercent="0.5" lineAnchorType="1" lineAnchorClipping="1"
                     lineAnchorTextPoint="CenterOfText" geometryGeneratorEnabled="1" geometryGeneratorType="LineGeometry"
                     geometryGenerator="transform(with_variable('boxes', transform($geometry, 'EPSG:4326', 'EPSG:3857'), extend(
                       make_line(array_foreach(generate_series(1, num_geometries(@boxes)), centroid(geometry_n(@boxes, @element)))),
                       perimeter(geometry_n(@boxes, 1)) / 4, perimeter(geometry_n(@boxes, num_geometries(@boxes))) / 4)), 'EPSG:3857', 'EPSG:4326')"/>
          <dd_properties>
            <Option type="Map">
              <Option name="type" type="QString" value="collection"/>
              <Option name="properties" type="Map">
<Option name="Size" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="font_size * coalesce(length(transform(make_line(make_point(x, y), make_point(x + 0.0009710633896909984, y)), @layer_crs, @map_crs)), 0.0009710633896909984)"/>
</Option>
<Option name="Family" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="font"/>
</Option>
<Option name="Bold" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="coalesce(attribute('bold'), false)"/>
</Option>
<Option name="Italic" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="coalesce(attribute('italic'), false)"/>
</Option>
<Option name="Color" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="left(color, 7)"/>
</Option>
<Option name="FontOpacity" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="with_variable('digits', substr(color || 'ff', 8, 2), color_part('#' || @digits || '0000', 'red') / 2.55)"/>
</Option>
<Option name="FontLetterSpacing" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="coalesce(attribute('letter_spacing'), 0) * coalesce(length(transform(make_line(make_point(x, y), make_point(x + 0.0009710633896909984, y)), @layer_crs, @map_crs)), 0.0009710633896909984)"/>
</Option>
<!-- The width of a pen, half of which lies under the letters. -->
<Option name="BufferSize" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="2 * coalesce(attribute('halo_width'), 1.5) * coalesce(length(transform(make_line(make_point(x, y), make_point(x + 0.0009710633896909984, y)), @layer_crs, @map_crs)), 0.0009710633896909984)"/>
</Option>
<Option name="BufferColor" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="left(coalesce(attribute('halo_color'), '#ffffffd9'), 7)"/>
</Option>
<Option name="BufferOpacity" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="with_variable('digits', substr(coalesce(attribute('halo_color'), '#ffffffd9') || 'ff', 8, 2), color_part('#' || @digits || '0000', 'red') / 2.55)"/>
</Option>

              </Option>
            </Option>
          </dd_properties>
        </settings>
      </rule>
    </rules>
  </labeling>
</qgis>
