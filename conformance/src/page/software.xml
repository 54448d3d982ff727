<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{{ title }}" tests="{{ it.cases|length }}" failures="{{ it.cases|selectattr('outcome', 'eq', 'failed')|list|length }}" errors="0" skipped="{{ it.cases|selectattr('outcome', 'eq', 'skipped')|list|length }}">
    <properties>
      <property name="tool" value="{{ it.tool }} {{ it.version }}"/>
      <property name="command" value="{{ it.command }}"/>
      <property name="levels" value="{{ it.levels|join(' ') }}"/>
    </properties>
{%- for case in it.cases %}
    <testcase classname="{{ it.role }}" name="{{ case.name }}">
{%- if case.outcome == "failed" %}<failure message="{{ case.message }}"/>
{%- elif case.outcome == "skipped" %}<skipped message="{{ case.message }}"/>{% endif -%}
    </testcase>
{%- endfor %}
  </testsuite>
</testsuites>
