#version 450

// Set for a format that stores values as they come.
layout(constant_id = 0) const bool encodes = false;
layout(location = 0) in vec3 light;
layout(location = 0) out vec4 pixel;

void main()
{
    // The floor keeps clear of sRGB's linear toe, so the power curve alone is exact.
    vec3 colour = max(light, 0.01);
    pixel = vec4(encodes ? 1.055 * pow(colour, vec3(1.0 / 2.4)) - 0.055 : colour, 1.0);
}
