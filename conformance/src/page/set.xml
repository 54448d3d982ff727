    <testcase classname="archive" name="{{ it.images[0].path }}">
{%- if not it.conforms %}
{%- set cause = it.findings|selectattr("severity", "eq", "error")|first %}
      <failure type="{{ cause.rule }}" message="{{ cause.message }}"/>
{%- endif %}
      <system-out>
{%- for image in it.images %}{{ image.sha256 }}  {{ image.path }}
{% endfor %}
{% for line in it.text %}{{ line }}
{% endfor %}</system-out>
    </testcase>
