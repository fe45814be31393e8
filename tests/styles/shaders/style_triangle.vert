#version 450

layout(location = 0) out vec3 light;

void main()
{
    float angle = radians(120.0) * float(gl_VertexIndex);
    gl_Position = vec4(0.8 * sin(angle), 0.15 - 0.8 * cos(angle), 0.5, 1.0);
    light = vec3(0.05);
    light[gl_VertexIndex] = 0.9;
}
