<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
  <testsuite name="{{ title }}" tests="{{ it.sets + it.unreadable|length }}" failures="{{ it.sets - it.conforming }}" errors="{{ it.unreadable|length }}" skipped="0">
    <properties>
      <property name="tool" value="{{ it.stamp.tool }} {{ it.stamp.version }}"/>
      <property name="level" value="{{ it.level or 'any' }}"/>
    </properties>
{% for case, row, section in it.parts %}{{ case|safe }}{% endfor %}
{%- for file in it.unreadable %}    <testcase classname="archive" name="{{ file.path }}">
      <error type="unreadable" message="{{ file.message }}"/>
    </testcase>
{% endfor %}  </testsuite>
</testsuites>
