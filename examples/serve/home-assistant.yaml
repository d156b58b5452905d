# For configuration.yaml. In secrets.yaml, set glowcast_token to "Bearer " and the sign's token.
rest_command:
  sign_notice:
    url: http://sign.local:8080/api/notice
    method: post
    content_type: application/json
    headers:
      Authorization: !secret glowcast_token
    payload: '{{ {"text": text | string, "color": color | default("amber"), "seconds": 8} | to_json }}'
  sign_brightness:
    url: http://sign.local:8080/api/brightness
    method: put
    content_type: application/json
    headers:
      Authorization: !secret glowcast_token
    payload: '{{ {"percent": percent | int} | to_json }}'

automation:
  - alias: Doorbell on the sign
    triggers:
      - trigger: state
        entity_id: binary_sensor.doorbell
        to: "on"
    actions:
      - action: rest_command.sign_notice
        data:
          text: Someone is at the door
          color: red
