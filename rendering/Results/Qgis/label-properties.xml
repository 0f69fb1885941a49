<Option name="Size" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="font_size * {pixel}"/>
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
  <Option name="expression" type="QString" value="coalesce(attribute('letter_spacing'), 0) * {pixel}"/>
</Option>
<!-- The width of a pen, half of which lies under the letters. -->
<Option name="BufferSize" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="2 * coalesce(attribute('halo_width'), {halo-width}) * {pixel}"/>
</Option>
<Option name="BufferColor" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="left(coalesce(attribute('halo_color'), '{halo-color}'), 7)"/>
</Option>
<Option name="BufferOpacity" type="Map">
  <Option name="active" type="bool" value="true"/><Option name="type" type="int" value="3"/>
  <Option name="expression" type="QString" value="with_variable('digits', substr(coalesce(attribute('halo_color'), '{halo-color}') || 'ff', 8, 2), color_part('#' || @digits || '0000', 'red') / 2.55)"/>
</Option>
