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
                v="with_variable('ends', {leader},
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
      <rule key="straight" description="Straight labels" filter="NOT ({curved})">
        <settings>
{type}
          <placement placement="1" layerType="PolygonGeometry" preserveRotation="1" overlapHandling="AllowOverlapAtNoCost" allowDegraded="1"/>
          <dd_properties>
            <Option type="Map">
              <Option name="type" type="QString" value="collection"/>
              <Option name="properties" type="Map">
{type-properties}
                <Option name="PositionX" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="x + {trailing} * cos(radians(angle))"/>
                </Option>
                <Option name="PositionY" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="y + {trailing} * sin(radians(angle)){squash}"/>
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
                  <Option name="expression" type="QString" value="-angle - if({column}, 90, 0)"/>
                </Option>
                <Option name="TextOrientation" type="Map">
                  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
                  <Option name="expression" type="QString" value="if({column}, 'vertical', 'horizontal')"/>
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
      <rule key="curved" description="Curved labels" filter="{curved}">
        <settings>
{type}
          <placement placement="3" placementFlags="1" layerType="PolygonGeometry" overlapHandling="AllowOverlapAtNoCost" allowDegraded="1"
                     maxCurvedCharAngleIn="60" maxCurvedCharAngleOut="-60" lineAnchorPercent="0.5" lineAnchorType="1" lineAnchorClipping="1"
                     lineAnchorTextPoint="CenterOfText" geometryGeneratorEnabled="1" geometryGeneratorType="LineGeometry"
                     geometryGenerator="transform(with_variable('boxes', transform($geometry, 'EPSG:4326', '{plane}'), extend(
                       make_line(array_foreach(generate_series(1, num_geometries(@boxes)), centroid(geometry_n(@boxes, @element)))),
                       perimeter(geometry_n(@boxes, 1)) / 4, perimeter(geometry_n(@boxes, num_geometries(@boxes))) / 4)), '{plane}', 'EPSG:4326')"/>
          <dd_properties>
            <Option type="Map">
              <Option name="type" type="QString" value="collection"/>
              <Option name="properties" type="Map">
{type-properties}
              </Option>
            </Option>
          </dd_properties>
        </settings>
      </rule>
    </rules>
  </labeling>
</qgis>
