<text-style isExpression="1" fieldName="coalesce(array_to_string({lines}, char(10)), text)" fontFamily="Noto Sans"
            fontSize="12" fontSizeUnit="MapUnit" fontKerning="1" textColor="0,0,0,255" textOpacity="1" multilineHeight="1" allowHtml="0">
  <text-buffer bufferDraw="1" bufferSize="1" bufferSizeUnits="MapUnit" bufferColor="255,255,255,255" bufferOpacity="1" bufferJoinStyle="128"/>
</text-style>
<text-format multilineAlign="1" wrapChar="" autoWrapLength="0"/>
<rendering drawLabels="1" displayAll="1" obstacle="0" upsidedownLabels="2" labelPerPart="0" scaleVisibility="0" fontLimitPixelSize="0"/>
