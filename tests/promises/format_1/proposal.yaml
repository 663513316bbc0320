extends: plant
variants:
  stricter:
    set: {SPF_limit: [4.5, 3.5]}
